% All real numbers, with the connectives of a neural network.
member(neg_inf).
member(pos_inf).
member(X) :- number(X).
members([-1.0, -0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2, -0.1, 0.0,
         0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]).
bot(neg_inf).
top(pos_inf).

leq(neg_inf, _) :- !.
leq(_, pos_inf) :- !.
leq(X, Y) :- X =< Y.

distance(X, Y, D) :- D is abs(Y - X).

and_prod(pos_inf, X, X) :- !.
and_prod(X, pos_inf, X) :- !.
and_prod(neg_inf, _, neg_inf) :- !.
and_prod(_, neg_inf, neg_inf) :- !.
and_prod(X, Y, Z) :- Z is X * Y.

or_add(pos_inf, _, pos_inf) :- !.
or_add(_, pos_inf, pos_inf) :- !.
or_add(neg_inf, X, X) :- !.
or_add(X, neg_inf, X) :- !.
or_add(X, Y, Z) :- Z is X + Y.

agr_linear(X, X).

agr_relu(neg_inf, 0) :- !.
agr_relu(pos_inf, pos_inf) :- !.
agr_relu(X, Y) :- Y is max(0, X).

agr_sigmoid(neg_inf, 0.0) :- !.
agr_sigmoid(pos_inf, 1.0) :- !.
agr_sigmoid(X, Y) :- Y is 1 / (1 + exp(-X)).

agr_tanh(neg_inf, -1.0) :- !.
agr_tanh(pos_inf, 1.0) :- !.
agr_tanh(X, Y) :- Y is tanh(X).

% The share of its first argument among the other three.
agr_softmax(X, A, B, C, Y) :- Y is exp(X) / (exp(A) + exp(B) + exp(C)).
