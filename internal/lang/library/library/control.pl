repeat.
repeat :- repeat.

ignore(Goal) :- call(Goal), !.
ignore(_).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

abs(X, Y) :- Y is abs(X).

maplist(_, []).
maplist(G, [X|Xs]) :- call(G, X), maplist(G, Xs).
maplist(_, [], []).
maplist(G, [X|Xs], [Y|Ys]) :- call(G, X, Y), maplist(G, Xs, Ys).
maplist(_, [], [], []).
maplist(G, [X|Xs], [Y|Ys], [Z|Zs]) :- call(G, X, Y, Z), maplist(G, Xs, Ys, Zs).
maplist(_, [], [], [], []).
maplist(G, [W|Ws], [X|Xs], [Y|Ys], [Z|Zs]) :- call(G, W, X, Y, Z), maplist(G, Ws, Xs, Ys, Zs).

foldl(_, [], V, V).
foldl(G, [X|Xs], V0, V) :- call(G, X, V0, V1), foldl(G, Xs, V1, V).
foldl(_, [], [], V, V).
foldl(G, [X|Xs], [Y|Ys], V0, V) :- call(G, X, Y, V0, V1), foldl(G, Xs, Ys, V1, V).
foldl(_, [], [], [], V, V).
foldl(G, [X|Xs], [Y|Ys], [Z|Zs], V0, V) :- call(G, X, Y, Z, V0, V1), foldl(G, Xs, Ys, Zs, V1, V).

scanl(G, Xs, V0, [V0|Vs]) :- scanl_(Xs, G, V0, Vs).

scanl_([], _, _, []).
scanl_([X|Xs], G, V0, [V|Vs]) :- call(G, X, V0, V), scanl_(Xs, G, V, Vs).

convlist(_, [], []).
convlist(G, [X|Xs], Ys) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), convlist(G, Xs, Rest).

apply(G, Extra) :- G =.. Front, append(Front, Extra, Parts), Goal =.. Parts, call(Goal).

include(G, Xs, Kept) :- partition(G, Xs, Kept, _).

exclude(G, Xs, Kept) :- partition(G, Xs, _, Kept).

partition(_, [], [], []).
partition(G, [X|Xs], Ins, Outs) :-
    ( call(G, X) -> Ins = [X|Is], Outs = Os ; Ins = Is, Outs = [X|Os] ), partition(G, Xs, Is, Os).
partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Equal, Greater) :-
    call(G, X, Order),
    (   Order = (<) -> Less = [X|Ls], partition(G, Xs, Ls, Equal, Greater)
    ;   Order = (=) -> Equal = [X|Es], partition(G, Xs, Less, Es, Greater)
    ;   Order = (>), Greater = [X|Gs], partition(G, Xs, Less, Equal, Gs)
    ).

'^'(_, Goal) :- call(Goal).

':'(_, Goal) :- call(Goal).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

bagof(Template, Quantified, Bag) :-
    quantified_(Quantified, Goal, Template, Hidden), term_variables(Hidden, Bound),
    term_variables(Bound-Goal, All), append(Bound, Free, All),
    findall(Free-Template, Goal, Pairs), keysort(Pairs, Sorted), group_(Sorted, Free, Bag).

quantified_(Term, Goal, Bound, Hidden) :- nonvar(Term), Term = V^Inner, !, quantified_(Inner, Goal, V-Bound, Hidden).
quantified_(Goal, Goal, Hidden, Hidden).

group_([Key-X|Pairs], Free, Bag) :-
    same_key_(Pairs, Key, Xs, Rest), ( Free = Key, Bag = [X|Xs] ; group_(Rest, Free, Bag) ).

same_key_([K-X|Pairs], Key, [X|Xs], Rest) :- ( K == Key -> true ; K =@= Key ), !, K = Key, same_key_(Pairs, Key, Xs, Rest).
same_key_(Pairs, Key, [], Pairs) :- ( Pairs = [] ; ground(Key) ), !.
same_key_([Pair|Pairs], Key, Xs, [Pair|Rest]) :- same_key_(Pairs, Key, Xs, Rest).

aggregate_all(Template, Goal, Result) :-
    aggregated_(Template, Item), findall(Item, Goal, Items), aggregate_(Template, Items, Result).

% What is collected of each solution for a template.
aggregated_(Template, _) :- var(Template), throw(error(instantiation_error, aggregate_all/3)).
aggregated_(count, x) :- !.
aggregated_(Template, Item) :- Template =.. [F, Item], memberchk(F, [sum, max, min, bag, set]), !.
aggregated_(Template, Value-Witness) :- Template =.. [F, Value, Witness], memberchk(F, [max, min]), !.
aggregated_(Template, Items) :- compound(Template), !, Template =.. [_|Parts], all_aggregated_(Parts, Items).
aggregated_(Template, _) :- throw(error(domain_error(aggregate_template, Template), aggregate_all/3)).

all_aggregated_([], []).
all_aggregated_([Part|Parts], [Item|Items]) :- aggregated_(Part, Item), all_aggregated_(Parts, Items).

aggregate_(count, Items, N) :- !, length(Items, N).
aggregate_(sum(_), Es, Sum) :- !, sum_list(Es, Sum).
aggregate_(max(_), Es, Max) :- !, Es = [First|_], max_list_(Es, First, Max).
aggregate_(min(_), Es, Min) :- !, Es = [First|_], min_list_(Es, First, Min).
aggregate_(bag(_), Items, Bag) :- !, Bag = Items.
aggregate_(set(_), Items, Set) :- !, sort(Items, Set).
aggregate_(max(_, _), Pairs, Max) :- !, Pairs = [E-W|Rest], V is E, extreme_(Rest, 1, V, W, X, Y), Max = max(X, Y).
aggregate_(min(_, _), Pairs, Min) :- !, Pairs = [E-W|Rest], V is E, extreme_(Rest, -1, V, W, X, Y), Min = min(X, Y).
aggregate_(Template, Rows, Result) :- Template =.. [F|Parts], columns_(Parts, Rows, Results), Result =.. [F|Results].

% The first of the pairs whose value, times Sign, is greatest.
extreme_([], _, Value, Witness, Value, Witness).
extreme_([E-W|Pairs], Sign, V0, W0, Value, Witness) :-
    V is E,
    ( Sign * V > Sign * V0 -> extreme_(Pairs, Sign, V, W, Value, Witness) ; extreme_(Pairs, Sign, V0, W0, Value, Witness) ).

columns_([], _, []).
columns_([Part|Parts], Rows, [Result|Results]) :-
    first_column_(Rows, Items, Rests), aggregate_(Part, Items, Result), columns_(Parts, Rests, Results).

first_column_([], [], []).
first_column_([[X|Xs]|Rows], [X|Column], [Xs|Rests]) :- first_column_(Rows, Column, Rests).
