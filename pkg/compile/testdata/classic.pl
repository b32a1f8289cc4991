qsort([], []).
qsort([X|Xs], Sorted) :-
    split(Xs, X, Low, High), qsort(Low, Front), qsort(High, Back), append(Front, [X|Back], Sorted).

split([], _, [], []).
split([Y|Ys], X, [Y|Low], High) :- Y =< X, !, split(Ys, X, Low, High).
split([Y|Ys], X, Low, [Y|High]) :- split(Ys, X, Low, High).

queens(N, Queens) :- numlist(1, N, Columns), place(Columns, [], Queens).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Q, Free, Rest), \+ attacks(Q, 1, Placed), place(Rest, [Q|Placed], Queens).

attacks(Q, Distance, [Other|_]) :- abs(Q - Other) =:= Distance.
attacks(Q, Distance, [_|Others]) :- Next is Distance + 1, attacks(Q, Next, Others).

first_square(N, X) :- between(1, 20, X), X * X > N, !.
first_square(_, none).

late_cut(Ns, X) :- member(X, Ns), ( X > 2 -> ! ; true ).
late_cut(_, end).

is_odd(N) :- N mod 2 =:= 1.
square(N, M) :- M is N * N.

summary(Ns, summary(Count, Sum, Set, Odd, Squares, Large)) :-
    length(Ns, Count), sum_list(Ns, Sum), sort(Ns, Set), include(is_odd, Ns, Odd), maplist(square, Ns, Squares),
    findall(N, ( member(N, Ns), N > 1 ), Large), forall(member(N, Ns), N > 0).

words(Words, Joined-Lengths) :-
    findall(Length-Word, ( member(Word, Words), atom_length(Word, Length) ), Pairs), keysort(Pairs, Lengths),
    sort(0, @>=, Words, Descending), atomic_list_concat(Descending, ', ', Joined).

shape(Term, Name/Arity-Parts) :- functor(Term, Name, Arity), Term =.. Parts.
shape(Term, First) :- compound(Term), arg(1, Term, First).

safe(N, Out) :- catch(( checked(N), Out is 8 / N ), error(_, _), Out = undefined).
safe(N, Out) :- catch(( member(Out, [1, 2]), Out > 1 -> checked(N) ), negative(Out), true).

checked(N) :- ( N < 0 -> throw(negative(N)) ; true ).

nested(0).
nested(N) :- N > 0, M is N - 1, catch(nested(M), never, true), N > 0.

value(Expression, Value) :- Value is Expression.

transpose([[]|_], []) :- !.
transpose(Rows, [Column|Columns]) :- firsts(Rows, Column, Rests), transpose(Rests, Columns).

firsts([], [], []).
firsts([[X|Xs]|Rows], [X|Column], [Xs|Rests]) :- firsts(Rows, Column, Rests).

sums(N, A-B-C) :- plus(N, 2, A), plus(B, 7, N), plus(N, C, 1), plus(N, 1, 4).
