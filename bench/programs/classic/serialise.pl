% Replaces each item of a list by its rank, through a tree of logic variables.
serialise(Items, Ranks) :- pairs(Items, Ranks, Pairs), arrange(Pairs, Tree), ranked(Tree, 1, _).

pairs([X|Xs], [Y|Ys], [pair(X, Y)|Ps]) :- pairs(Xs, Ys, Ps).
pairs([], [], []).

arrange([X|Xs], tree(Left, X, Right)) :- split(Xs, X, Ls, Gs), arrange(Ls, Left), arrange(Gs, Right).
arrange([], void).

split([X|Xs], X, Ls, Gs) :- !, split(Xs, X, Ls, Gs).
split([X|Xs], P, [X|Ls], Gs) :- before(X, P), !, split(Xs, P, Ls, Gs).
split([X|Xs], P, Ls, [X|Gs]) :- before(P, X), !, split(Xs, P, Ls, Gs).
split([], _, [], []).

before(pair(X, _), pair(Y, _)) :- X < Y.

ranked(tree(Left, pair(_, N), Right), First, End) :- ranked(Left, First, N), Next is N + 1, ranked(Right, Next, End).
ranked(void, N, N).

top :- atom_codes('SUMS ARE NOT SET AS A TEST ON ERASMUS', Codes), serialise(Codes, [8|_]).
