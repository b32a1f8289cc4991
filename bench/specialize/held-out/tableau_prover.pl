% A propositional tableau prover whose rules are tables of alpha and beta formulas, for unknown formulas.
% entry: classify(Formula, Verdict)
% goal: classify(((p => q) and (q => r)) => (p => r), Verdict)
% goal: classify((p <=> q) <=> (neg q <=> neg p), Verdict)
% goal: classify((p or q) and (neg p or r) => q and r, Verdict)
:- op(300, fy, neg).
:- op(400, xfy, and).
:- op(450, xfy, or).
:- op(500, xfy, =>).
:- op(550, xfx, <=>).

classify(F, valid) :- closes([false(F)], []), !.
classify(F, contradictory) :- closes([true(F)], []), !.
classify(_, contingent).

alpha(true(A and B), [true(A), true(B)]).
alpha(false(A or B), [false(A), false(B)]).
alpha(false(A => B), [true(A), false(B)]).
alpha(true(neg A), [false(A)]).
alpha(false(neg A), [true(A)]).

beta(false(A and B), [false(A)], [false(B)]).
beta(true(A or B), [true(A)], [true(B)]).
beta(true(A => B), [false(A)], [true(B)]).
beta(true(A <=> B), [true(A), true(B)], [false(A), false(B)]).
beta(false(A <=> B), [true(A), false(B)], [false(A), true(B)]).

closes([S|Rest], Literals) :- alpha(S, Parts), !, append(Parts, Rest, Branch), closes(Branch, Literals).
closes([S|Rest], Literals) :-
    beta(S, Left, Right), !,
    append(Left, Rest, One), closes(One, Literals),
    append(Right, Rest, Other), closes(Other, Literals).
closes([S|_], Literals) :- opposite(S, T), present(T, Literals), !.
closes([S|Rest], Literals) :- add_new(S, Literals, More), closes(Rest, More).

opposite(S, T) :- S =.. [Sign, A], other_sign(Sign, Other), T =.. [Other, A].

other_sign(true, false).
other_sign(false, true).

present(X, [Y|Ys]) :- ( X == Y -> true ; present(X, Ys) ).

add_new(X, Xs, Xs) :- present(X, Xs), !.
add_new(X, Xs, [X|Xs]).
