append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
append([], []).
append([Xs|Lists], Zs) :- append(Xs, Ys, Zs), append(Lists, Ys).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

memberchk(X, [X|_]) :- !.
memberchk(X, [_|Xs]) :- memberchk(X, Xs).

is_list(Xs) :- var(Xs), !, fail.
is_list([]).
is_list([_|Xs]) :- is_list(Xs).

length(Xs, N) :- var(N), !, count_(Xs, 0, N).
length(Xs, N) :- N >= 0, of_length_(N, Xs).

count_([], N, N).
count_([_|Xs], I, N) :- J is I + 1, count_(Xs, J, N).

of_length_(0, Xs) :- !, Xs = [].
of_length_(N, [_|Xs]) :- M is N - 1, of_length_(M, Xs).

nth0(I, Xs, X) :- nth_(Xs, 0, I, X).

nth1(I, Xs, X) :- nth_(Xs, 1, I, X).

nth_([Y|_], I, N, X) :- I == N, !, X = Y.
nth_([X|_], I, I, X).
nth_([_|Xs], I, N, X) :- J is I + 1, nth_(Xs, J, N, X).

last([X], X).
last([_,Y|Ys], X) :- last([Y|Ys], X).

reverse(Xs, Ys) :- reverse_(Xs, [], Ys).

reverse_([], Ys, Ys).
reverse_([X|Xs], Done, Ys) :- reverse_(Xs, [X|Done], Ys).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

selectchk(X, Xs, Ys) :- once(select(X, Xs, Ys)).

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

numlist(High, High, Ns) :- !, Ns = [High].
numlist(Low, High, [Low|Ns]) :- Low < High, Next is Low + 1, numlist(Next, High, Ns).

sum_list(Ns, Sum) :- reduce_(Ns, +, 0, Sum).

sumlist(Ns, Sum) :- sum_list(Ns, Sum).

max_list([N|Ns], Max) :- reduce_(Ns, max, N, Max).

min_list([N|Ns], Min) :- reduce_(Ns, min, N, Min).

reduce_([], _, Value, Value).
reduce_([N|Ns], F, Sofar, Value) :- E =.. [F, Sofar, N], Next is E, reduce_(Ns, F, Next, Value).

max_member(Max, Xs) :- msort(Xs, Sorted), last(Sorted, Max).

min_member(Min, Xs) :- msort(Xs, [Min|_]).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).

pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
