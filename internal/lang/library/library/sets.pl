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

ord_union(Xs, Ys, Zs) :- append(Xs, Ys, Both), sort(Both, Zs).

ord_intersection(Xs, Ys, Zs) :- intersection(Xs, Ys, Zs).

ord_subtract(Xs, Ys, Zs) :- subtract(Xs, Ys, Zs).

ord_subset(Xs, Ys) :- subset(Xs, Ys).

ord_memberchk(X, [Y|Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).

compare(Order, X, Y) :- X @< Y, !, Order = (<).
compare(Order, X, Y) :- X == Y, !, Order = (=).
compare(>, _, _).

sort(Xs, Sorted) :- sort(0, @<, Xs, Sorted).
sort(Key, Test, Xs, Sorted) :- sort_(by(Key, Test), Xs, Sorted).

msort(Xs, Sorted) :- sort(0, @=<, Xs, Sorted).

keysort(Pairs, Sorted) :- sort(1, @=<, Pairs, Sorted).

predsort(Compare, Xs, Sorted) :- sort_(using(Compare), Xs, Sorted).

% A stable merge sort. It drops an item that its order finds equal to an earlier one.
sort_(_, Xs, _) :- \+ is_list(Xs), throw(error(type_error(list, Xs), sort/2)).
sort_(By, Xs, Sorted) :- length(Xs, N), sort_prefix_(N, By, Xs, _, Ys), Sorted = Ys.

sort_prefix_(0, _, Xs, Xs, []) :- !.
sort_prefix_(1, _, [X|Xs], Xs, [X]) :- !.
sort_prefix_(N, By, Xs, Rest, Sorted) :-
    Half is N // 2, Other is N - Half,
    sort_prefix_(Half, By, Xs, Middle, Left), sort_prefix_(Other, By, Middle, Rest, Right),
    merge_(Left, Right, By, Sorted).

merge_([], Ys, _, Ys) :- !.
merge_(Xs, [], _, Xs) :- !.
merge_([X|Xs], [Y|Ys], By, Zs) :-
    order_(By, X, Y, Order),
    (   Order = (<) -> Zs = [X|Rest], merge_(Xs, [Y|Ys], By, Rest)
    ;   Order = (>) -> Zs = [Y|Rest], merge_([X|Xs], Ys, By, Rest)
    ;   merge_([X|Xs], Ys, By, Zs)
    ).

order_(using(Compare), X, Y, Order) :- once(call(Compare, Order, X, Y)).
order_(by(Key, Test), X, Y, Order) :-
    ( Key = 0 -> A = X, B = Y ; arg(Key, X, A), arg(Key, Y, B) ),
    ( call(Test, A, B) -> Order = (<) ; A == B -> Order = (=) ; Order = (>) ).
