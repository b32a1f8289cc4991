% entry: p(X)
% goal: p(b)
p(X) :- kind(K), first(K, X).
kind(letter).
first(K, X) :- item(K, X), !.
item(letter, a).
item(letter, b).

% ---- residual
% Specialized for: p(X)

% The entry p(X).
p(X) :- first(letter, X).

% first/2 stays as it is: it has a cut.
first(K, X) :- item(K, X), !.

% item/2 stays as it is: first/2, which stays, calls it.
item(letter, a).
item(letter, b).
