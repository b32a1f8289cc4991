% entry: p(b)
p(a).

% ---- residual
% The entry p(b).
p(b) :- fail.
