% A deductive database, with a constant in the query.
% entry: related(eve, Who)
% goal: related(eve, Who)
% goal: related(eve, kit)
related(X, Y) :- elder(Z, X), elder(Z, Y).

elder(X, Y) :- parent(X, Y).
elder(X, Z) :- parent(X, Y), elder(Y, Z).

parent(X, Y) :- father(X, Y).
parent(X, Y) :- mother(X, Y).

father(abe, carl).
father(abe, dora).
father(carl, eve).
father(carl, finn).
father(gus, hal).
father(hal, kit).
mother(bea, carl).
mother(dora, hal).
mother(ida, eve).
mother(jo, kit).
