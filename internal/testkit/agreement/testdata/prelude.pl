pet(tom). pet(rex).
likes(ana, tea). likes(bob, tea). likes(ana, jazz). likes(ana, tea).
age(ana, 30). age(bob, 25). age(cy, 30).
small(X) :- X < 3.
double(X, Y) :- Y is 2 * X.
add3(X, Y, Z, S) :- S is X + Y + Z.
add4(X, Y, Z, W, S) :- S is X + Y + Z + W.
sign(X, Order) :- compare(Order, X, 0).
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
edge(a, b). edge(a, c). edge(b, d).
path(X, Y) :- edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).
none(G) :- \+ G.
every(C, A) :- \+ ( C, \+ A ).
how_many(G, N) :- findall(x, G, L), length(L, N).
either(G, _) :- G.
either(_, G) :- G.
has_small(L) :- include(small, L, [_|_]).
