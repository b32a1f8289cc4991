% entry: p(Y)
% goal: p(2)
% goal: p(3)
value(a, 1) :- !.
value(_, 2).
p(Y) :- value(a, Y).
p(Y) :- value(a, Z), Y is Z + 2.

% ---- residual
% Specialized for: p(Y)

% The entry p(Y).
p(Y) :- value_a(Y).
p(3).

% value_a(Y) stands for value(a, Y).
value_a(1) :- !.
value_a(2).
