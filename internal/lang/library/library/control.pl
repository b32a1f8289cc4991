repeat.
repeat :- repeat.

ignore(Goal) :- call(Goal), !.
ignore(_).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

between(Low, High, N) :- nonvar(N), !, Low =< N, N =< High.
between(Low, High, Low) :- Low =< High.
between(Low, High, N) :- Low < High, Next is Low + 1, between(Next, High, N).

succ(M, N) :- var(M), !, N > 0, M is N - 1.
succ(M, N) :- N is M + 1.

plus(X, Y, Z) :- var(X), !, X is Z - Y.
plus(X, Y, Z) :- var(Y), !, Y is Z - X.
plus(X, Y, Z) :- Z is X + Y.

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

include(G, Xs, Kept) :- partition(G, Xs, Kept, _).

exclude(G, Xs, Kept) :- partition(G, Xs, _, Kept).

partition(_, [], [], []).
partition(G, [X|Xs], Ins, Outs) :-
    ( call(G, X) -> Ins = [X|Is], Outs = Os ; Ins = Is, Outs = [X|Os] ), partition(G, Xs, Is, Os).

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

same_key_([K-X|Pairs], Key, [X|Xs], Rest) :- '=@='(K, Key), !, K = Key, same_key_(Pairs, Key, Xs, Rest).
same_key_(Pairs, Key, [], Pairs) :- ( Pairs = [] ; ground(Key) ), !.
same_key_([Pair|Pairs], Key, Xs, [Pair|Rest]) :- same_key_(Pairs, Key, Xs, Rest).

aggregate_all(count, Goal, N) :- findall(x, Goal, Xs), length(Xs, N).
aggregate_all(sum(E), Goal, Sum) :- findall(E, Goal, Es), sum_list(Es, Sum).
aggregate_all(max(E), Goal, Max) :- findall(E, Goal, [First|Es]), max_list([First,First|Es], Max).
aggregate_all(min(E), Goal, Min) :- findall(E, Goal, [First|Es]), min_list([First,First|Es], Min).
aggregate_all(bag(X), Goal, Bag) :- findall(X, Goal, Bag).
aggregate_all(set(X), Goal, Set) :- findall(X, Goal, Bag), sort(Bag, Set).
