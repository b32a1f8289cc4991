raises(Goal, Formal) :- catch((Goal, fail), error(Caught, _), true), Caught = Formal.

all(Template, Goal, Want) :- findall(Template, Goal, Got), Got == Want.

% A term of N nodes that would have 2^N if they were not shared.
doubled(0, X, X) :- !.
doubled(N, X, T+T) :- M is N - 1, doubled(M, X, T).

ones(0, 0) :- !.
ones(N, E+1) :- M is N - 1, ones(M, E).

likes(ana, tea). likes(bob, tea). likes(ana, jazz). likes(ana, tea).

by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
