% A bytecode machine with a program counter, a stack and numbered registers, running known code.
% entry: gcd(A, B, Result)
% goal: gcd(1071, 462, Result)
% goal: gcd(832040, 514229, Result)
gcd(A, B, Result) :- code(Code), execute(Code, 0, [], [A, B, 0], Result).

code([load(1), jz(12),
      load(0), load(1), op(mod), store(2),
      load(1), store(0), load(2), store(1),
      nop, jump(0),
      load(0), dup, out, halt]).

execute(Code, PC, Stack, Registers, Result) :-
    nth0(PC, Code, Instruction),
    (   Instruction == halt
    ->  Stack = [Result|_]
    ;   step(Instruction, state(PC, Stack, Registers), state(PC1, Stack1, Registers1)),
        execute(Code, PC1, Stack1, Registers1, Result)
    ).

step(jump(To), state(_, S, R), state(To, S, R)) :- !.
step(jz(To), state(PC, [X|S], R), state(Next, S, R)) :- !,
    ( X =:= 0 -> Next = To ; Next is PC + 1 ).
step(I, state(PC, S0, R0), state(Next, S, R)) :- effect(I, S0, R0, S, R), Next is PC + 1.

effect(nop, S, R, S, R).
effect(push(X), S, R, [X|S], R).
effect(pop, [_|S], R, S, R).
effect(dup, [X|S], R, [X, X|S], R).
effect(swap, [X, Y|S], R, [Y, X|S], R).
effect(load(N), S, R, [X|S], R) :- nth0(N, R, X).
effect(store(N), [X|S], R0, S, R) :- replace(N, R0, X, R).
effect(op(Op), [Y, X|S], R, [Z|S], R) :- alu(Op, X, Y, Z).
effect(out, [X|S], R, S, R) :- format("out ~w~n", [X]).

alu(add, X, Y, Z) :- Z is X + Y.
alu(sub, X, Y, Z) :- Z is X - Y.
alu(mul, X, Y, Z) :- Z is X * Y.
alu(mod, X, Y, Z) :- ( Y =:= 0 -> throw(division_by_zero) ; Z is X mod Y ).

replace(0, [_|T], X, [X|T]) :- !.
replace(N, [H|T0], X, [H|T]) :- M is N - 1, replace(M, T0, X, T).
