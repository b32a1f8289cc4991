% entry: from(0, L)
from(N, [N|L]) :- M is N + 1, from(M, L).

% ---- residual
% Specialized for: from(0, L)

% The entry from(0, L).
from(0, _) :- fail.
