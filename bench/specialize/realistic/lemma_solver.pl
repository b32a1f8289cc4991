% A meta-interpreter that keeps the lemmas it has proved in the database, for a known object program.
% entry: routes(Width, Height, Count)
% goal: routes(6, 5, Count)
:- dynamic(lemma/1).
:- op(900, xfx, if).
:- op(850, xfy, and).

routes(W, H, Count) :- retractall(lemma(_)), prove(paths(W, H, Count)), report.

paths(0, _, 1) if true.
paths(W, 0, 1) if W > 0.
paths(W, H, N) if W > 0 and H > 0 and before(W, W1) and before(H, H1) and paths(W1, H, A) and paths(W, H1, B) and N is A + B.
before(N, M) if M is N - 1.

memoized(paths(_, _, _)).

system(_ is _).
system(_ > _).
system(_ < _).
system(_ = _).

prove(true) :- !.
prove(A and B) :- !, prove(A), prove(B).
prove(not(A)) :- !, \+ prove(A).
prove(G) :- system(G), !, call(G).
prove(G) :- memoized(G), !,
    (   lemma(G)
    ->  true
    ;   (G if Body), prove(Body), !, assertz(lemma(G))
    ).
prove(G) :- (G if Body), prove(Body).

report :- findall(L, lemma(L), Lemmas), length(Lemmas, N), format("~d lemmas~n", [N]).
