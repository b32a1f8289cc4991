% Plans in the blocks world by iterative deepening. A state is a sorted list of on/2.
block(a). block(b). block(c). block(d).

clear(X, State) :- \+ member(on(_, X), State).

place(table, _).
place(X, State) :- block(X), clear(X, State).

move(State, move(X, To), Next) :-
    select(on(X, From), State, Rest), clear(X, State), place(To, State), To \== X, To \== From,
    msort([on(X, To)|Rest], Next).

plan(Goal, Goal, _, []).
plan(State, Goal, Seen, [Move|Moves]) :-
    move(State, Move, Next), \+ memberchk(Next, Seen), plan(Next, Goal, [Next|Seen], Moves).

top :-
    Start = [on(a, table), on(b, d), on(c, a), on(d, table)],
    length(Moves, N), plan(Start, [on(a, b), on(b, c), on(c, d), on(d, table)], [Start], Moves), !, N == 4.
