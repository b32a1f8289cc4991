% entry: p(L, N)
% goal: p([c], N)
p(L, N) :- append([a, b], L, M), write(M), member(x, [y]).
p(L, N) :- append([a, b], L, M), length([x, y], K), nth1(K, M, N).

% ---- residual
% Specialized for: p(L, N)

% The entry p(L, N).
p(Ys, _) :- write([a, b|Ys]), fail.
p(_, b).
