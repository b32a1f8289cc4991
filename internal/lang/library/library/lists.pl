append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
append([], []).
append([Xs|Lists], Zs) :- append(Xs, Ys, Zs), append(Lists, Ys).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

memberchk(X, [X|_]) :- !.
memberchk(X, [_|Xs]) :- memberchk(X, Xs).

last([X], X).
last([_,Y|Ys], X) :- last([Y|Ys], X).

permutation(Xs, Ys) :- same_length(Xs, Ys), permutation_(Xs, Ys).

permutation_([], []).
permutation_(Xs, [Y|Ys]) :- select(Y, Xs, Rest), permutation_(Rest, Ys).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

delete([], _, []).
delete([X|Xs], Y, Zs) :- ( X \= Y -> Zs = [X|Rest] ; Zs = Rest ), delete(Xs, Y, Rest).

flatten(Nested, Flat) :- flatten_(Nested, Xs, []), Flat = Xs.

flatten_(X, [X|End], End) :- var(X), !.
flatten_([], End, End) :- !.
flatten_([X|Xs], Flat, End) :- !, flatten_(X, Flat, Middle), flatten_(Xs, Middle, End).
flatten_(X, [X|End], End).

nth0(I, Xs, X) :- nth_(0, I, Xs, X).
nth0(I, Xs, X, Rest) :- nth_(0, I, Xs, X, Rest).

nth1(I, Xs, X) :- nth_(1, I, Xs, X).
nth1(I, Xs, X, Rest) :- nth_(1, I, Xs, X, Rest).

nth_(Base, I, Xs, X) :- integer(I), !, Skip is I - Base, Skip >= 0, item_after_(Skip, Xs, X).
nth_(Base, I, [Y|Ys], X) :- unbound_index_(I), numbered_item_(Ys, Y, Base, I, X).
nth_(Base, I, Xs, X, Rest) :- integer(I), !, Skip is I - Base, Skip >= 0, length(Front, Skip), inserted_(Front, X, Xs, Rest).
nth_(Base, I, Xs, X, Rest) :- unbound_index_(I), inserted_(Front, X, Xs, Rest), length(Front, N), I is Base + N.

unbound_index_(I) :- ( var(I) -> true ; throw(error(type_error(integer, I), _)) ).

item_after_(0, [Y|_], X) :- !, X = Y.
item_after_(N, [_|Xs], X) :- N > 0, M is N - 1, item_after_(M, Xs, X).

numbered_item_(_, X, I, I, X).
numbered_item_([Y|Ys], _, I, N, X) :- J is I + 1, numbered_item_(Ys, Y, J, N, X).

inserted_([], X, [X|Rest], Rest).
inserted_([Y|Front], X, [Y|Xs], [Y|Rest]) :- inserted_(Front, X, Xs, Rest).

reverse(Xs, Ys) :- reverse_(Xs, Ys, [], Ys).

% The second argument loses an item at each step, so that either list can end the search.
reverse_([], [], Ys, Ys).
reverse_([X|Xs], [_|Left], Done, Ys) :- reverse_(Xs, Left, [X|Done], Ys).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, Xs, Ys) :- once(select(X, Xs, Ys)).
selectchk(X, Xs, Y, Ys) :- once(select(X, Xs, Y, Ys)).

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Xs]) :- nextto(X, Y, Xs).

prefix([], _).
prefix([X|Xs], [X|Ys]) :- prefix(Xs, Ys).

proper_length(Xs, N) :- is_list(Xs), length(Xs, N).

clumped([], []).
clumped([X|Xs], [X-N|Runs]) :- run_(Xs, X, 1, N, Rest), clumped(Rest, Runs).

run_([Y|Ys], X, I, N, Rest) :- X == Y, !, J is I + 1, run_(Ys, X, J, N, Rest).
run_(Rest, _, N, N, Rest).

max_member(Max, [X|Xs]) :- greatest_(Xs, X, Max).
max_member(AtMost, Max, [X|Xs]) :- greatest_by_(Xs, AtMost, X, Max).

min_member(Min, [X|Xs]) :- least_(Xs, X, Min).
min_member(AtMost, Min, [X|Xs]) :- least_by_(Xs, AtMost, X, Min).

greatest_([], Max, Max).
greatest_([X|Xs], Y, Max) :- ( X @=< Y -> greatest_(Xs, Y, Max) ; greatest_(Xs, X, Max) ).

least_([], Min, Min).
least_([X|Xs], Y, Min) :- ( Y @=< X -> least_(Xs, Y, Min) ; least_(Xs, X, Min) ).

greatest_by_([], _, Max, Max).
greatest_by_([X|Xs], AtMost, Y, Max) :- ( call(AtMost, X, Y) -> Z = Y ; Z = X ), greatest_by_(Xs, AtMost, Z, Max).

least_by_([], _, Min, Min).
least_by_([X|Xs], AtMost, Y, Min) :- ( call(AtMost, Y, X) -> Z = Y ; Z = X ), least_by_(Xs, AtMost, Z, Min).
