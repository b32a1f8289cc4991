% A simulator of Turing machines, running a known machine that adds one to a binary number, twice over.
% entry: add_two(Input, Output)
% goal: add_two([1, 0, 1, 1, 0, 1, 1, 1, 1, 1], Output)
% goal: add_two([1, 1, 1, 1, 1, 1], Output)
add_two(Input, Output) :- simulate(increment, Input, Middle), simulate(increment, Middle, Output).

machine(increment, right, [done],
        [t(right, 0, 0, r, right), t(right, 1, 1, r, right), t(right, b, b, l, carry),
         t(carry, 1, 0, l, carry), t(carry, 0, 1, l, back), t(carry, b, 1, s, done),
         t(back, 0, 0, l, back), t(back, 1, 1, l, back), t(back, b, b, r, done)]).
machine(invert, scan, [done], [t(scan, 0, 1, r, scan), t(scan, 1, 0, r, scan), t(scan, b, b, s, done)]).

simulate(Name, Input, Output) :-
    machine(Name, Start, Finals, Table),
    load_tape(Input, Tape0),
    run(Start, Tape0, Finals, Table, Tape),
    unload_tape(Tape, Output).

load_tape([], tape([], b, [])).
load_tape([S|Ss], tape([], S, Ss)).

unload_tape(tape(Left, S, Right), Output) :-
    reverse(Left, Front),
    append(Front, [S|Right], Cells),
    exclude(blank, Cells, Output).

blank(b).

run(State, Tape, Finals, _, Tape) :- memberchk(State, Finals), !.
run(State, tape(L, S, R), Finals, Table, Tape) :-
    member(t(State, S, Written, Move, Next), Table), !,
    move(Move, tape(L, Written, R), Moved),
    run(Next, Moved, Finals, Table, Tape).
run(State, tape(_, S, _), _, _, _) :- format("stuck in ~w on ~w~n", [State, S]), fail.

move(s, Tape, Tape).
move(l, tape(L0, S, R), tape(L, T, [S|R])) :- pop(L0, T, L).
move(r, tape(L, S, R0), tape([S|L], T, R)) :- pop(R0, T, R).

pop([], b, []).
pop([S|Ss], S, Ss).
