% A meta-interpreter that renames clauses with copy_term/2, takes goals apart
% with =../2, and builds a proof tree under iterative deepening.
program([
    (nat(z) :- []), (nat(s(N)) :- [nat(N)]),
    (add(z, Y, Y) :- []), (add(s(X), Y, s(Z)) :- [add(X, Y, Z)]),
    (mul(z, _, z) :- []), (mul(s(X), Y, Z) :- [mul(X, Y, W), add(Y, W, Z)])
]).

prove([], _, _, []).
prove([Goal|Goals], Program, Depth, [Name-Subproofs|Proofs]) :-
    Depth > 0, Less is Depth - 1, Goal =.. [Name|Args], length(Args, Arity),
    member(Clause, Program), Clause = (Pattern :- _), functor(Pattern, Name, Arity),
    copy_term(Clause, (Goal :- Body)),
    prove(Body, Program, Less, Subproofs), prove(Goals, Program, Depth, Proofs).

top :-
    program(Program), between(1, 20, Depth),
    prove([nat(X), mul(X, X, s(s(s(s(s(s(s(s(s(z))))))))))], Program, Depth, _), X = s(s(s(z))).
