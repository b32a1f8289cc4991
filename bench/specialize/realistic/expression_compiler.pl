% A compiler of unknown expressions for a known target: a table of instructions, and peephole rules as data.
% entry: compile(risc, Expression, Code)
% goal: compile(risc, (a + 0) * (b * 2 + c * 1) - (d + 4) * (3 + 4), Code)
% goal: compile(risc, -(x * 8) + y * y * 2, Code)
compile(Target, Expression, Code) :-
    fold(Expression, Folded),
    phrase(generate(Folded, Target, 0), Naive),
    peephole(Naive, Target, Code).

fold(E, E) :- atomic(E), !.
fold(-A, E) :- !, fold(A, X), ( number(X) -> E is -X ; E = -X ).
fold(E0, E) :-
    E0 =.. [Op, A, B], fold(A, X), fold(B, Y),
    E1 =.. [Op, X, Y],
    ( number(X), number(Y) -> E is E1 ; E = E1 ).

generate(N, Target, R) --> { number(N) }, !, emit(Target, constant, [r(R), N]).
generate(V, Target, R) --> { atom(V) }, !, emit(Target, variable, [r(R), V]).
generate(-A, Target, R) --> !, generate(A, Target, R), emit(Target, negate, [r(R)]).
generate(E, Target, R) -->
    { E =.. [Op, A, B], S is R + 1 },
    generate(A, Target, R), generate(B, Target, S),
    emit(Target, Op, [r(R), r(S)]).

emit(Target, What, Operands) --> { mnemonic(Target, What, Name), !, I =.. [Name|Operands] }, [I].

mnemonic(risc, constant, li).
mnemonic(risc, variable, lw).
mnemonic(risc, negate, neg).
mnemonic(risc, +, add).
mnemonic(risc, -, sub).
mnemonic(risc, *, mul).
mnemonic(cisc, constant, movi).
mnemonic(cisc, variable, mov).
mnemonic(cisc, negate, neg).
mnemonic(cisc, +, add).
mnemonic(cisc, -, sub).
mnemonic(cisc, *, imul).

improvement(risc, [li(S, 0), add(_, S)], true, []).
improvement(risc, [li(S, 1), mul(_, S)], true, []).
improvement(risc, [li(S, N), mul(R, S)], power_of_two(N, K), [sll(R, K)]).
improvement(risc, [li(S, N), add(R, S)], N < 4096, [addi(R, N)]).
improvement(risc, [lw(R, V), lw(S, V)], true, [lw(R, V), move(S, R)]).
improvement(cisc, [movi(S, 1), add(R, S)], true, [inc(R)]).

power_of_two(N, K) :- N > 1, N /\ (N - 1) =:= 0, K is msb(N).

peephole([], _, []) :- !.
peephole(Code0, Target, Code) :-
    improvement(Target, Pattern, Condition, Better),
    append(Pattern, Rest, Code0),
    call(Condition), !,
    append(Better, Rest, Code1),
    peephole(Code1, Target, Code).
peephole([I|Code0], Target, [I|Code]) :- peephole(Code0, Target, Code).
