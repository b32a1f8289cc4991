% entry: p(b)
p(a).

% ---- residual
% Specialized for: p(b)

% The entry p(b).
p(b) :- fail.
