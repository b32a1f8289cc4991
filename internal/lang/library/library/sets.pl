subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = [X|Rest] ; Zs = Rest ), intersection(Xs, Ys, Rest).

union(Xs, Ys, Zs) :- subtract(Xs, Ys, New), append(New, Ys, Zs).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(Xs) :- is_list(Xs), sort(Xs, Set), same_length(Xs, Set).

list_to_set(Xs, Set) :-
    numbered_(Xs, 0, Pairs), sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, Ordered), pairs_keys(Ordered, Set).

numbered_([], _, []).
numbered_([X|Xs], I, [X-I|Pairs]) :- J is I + 1, numbered_(Xs, J, Pairs).

list_to_ord_set(Xs, Set) :- sort(Xs, Set).

is_ordset(Xs) :- is_list(Xs), sort(Xs, Set), Xs == Set.

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).
ord_union(Xs, Ys, Zs) :- ord_merge_(Xs, Ys, keep(yes, yes, yes), Zs).
ord_union(Xs, Ys, Zs, New) :- ord_union(Xs, Ys, Zs), ord_subtract(Ys, Xs, New).

ord_intersection(Xs, Ys, Zs) :- ord_merge_(Xs, Ys, keep(no, yes, no), Zs).

ord_subtract(Xs, Ys, Zs) :- ord_merge_(Xs, Ys, keep(yes, no, no), Zs).

ord_symdiff(Xs, Ys, Zs) :- ord_merge_(Xs, Ys, keep(yes, no, yes), Zs).

ord_add_element(Xs, X, Ys) :- ord_union(Xs, [X], Ys).

ord_del_element(Xs, X, Ys) :- ord_subtract(Xs, [X], Ys).

ord_selectchk(X, Xs, Ys) :- ord_memberchk(X, Xs), ord_subtract(Xs, [X], Ys).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_intersect(Xs, Ys) :- \+ ord_intersection(Xs, Ys, []).

ord_memberchk(X, [Y|Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).

% Keep says which items stay: those of the first set alone, of both, and of the second alone.
ord_merge_([], Ys, keep(_, _, Second), Zs) :- !, ( Second == yes -> Zs = Ys ; Zs = [] ).
ord_merge_(Xs, [], keep(First, _, _), Zs) :- !, ( First == yes -> Zs = Xs ; Zs = [] ).
ord_merge_([X|Xs], [Y|Ys], Keep, Zs) :-
    Keep = keep(First, Both, Second),
    (   X == Y -> kept_(Both, X, Zs, Rest), ord_merge_(Xs, Ys, Keep, Rest)
    ;   X @< Y -> kept_(First, X, Zs, Rest), ord_merge_(Xs, [Y|Ys], Keep, Rest)
    ;   kept_(Second, Y, Zs, Rest), ord_merge_([X|Xs], Ys, Keep, Rest)
    ).

kept_(yes, X, [X|Rest], Rest).
kept_(no, _, Rest, Rest).

% A merge sort. It drops an item that Compare finds equal to an earlier one.
predsort(Compare, Xs, Sorted) :- length(Xs, N), !, sort_prefix_(N, Compare, Xs, _, Ys), Sorted = Ys.

sort_prefix_(0, _, Xs, Xs, []) :- !.
sort_prefix_(1, _, [X|Xs], Xs, [X]) :- !.
sort_prefix_(N, Compare, Xs, Rest, Sorted) :-
    Half is N // 2, Other is N - Half,
    sort_prefix_(Half, Compare, Xs, Middle, Left), sort_prefix_(Other, Compare, Middle, Rest, Right),
    merge_(Left, Right, Compare, Sorted).

merge_([], Ys, _, Ys) :- !.
merge_(Xs, [], _, Xs) :- !.
merge_([X|Xs], [Y|Ys], Compare, Zs) :-
    call(Compare, Order, X, Y),
    !,
    (   Order = (<) -> Zs = [X|Rest], merge_(Xs, [Y|Ys], Compare, Rest)
    ;   Order = (>) -> Zs = [Y|Rest], merge_([X|Xs], Ys, Compare, Rest)
    ;   Order = (=), merge_([X|Xs], Ys, Compare, Zs)
    ).
