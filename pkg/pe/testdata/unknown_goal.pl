% entry: run(twice, G)
% goal: run(twice, run(once, q(X)))
run(once, G) :- G.
run(twice, G) :- run(once, G), run(once, G).
q(a).

% ---- residual
% Specialized for: run(twice, G)

% The entry is widened to run(A, G): code that stays as it is may call it.
run(once, G) :- G.
run(twice, G) :- G, once_1(G).

% once_1(G) stands for run(once, G).
% It is unfolded only from the left, since its callers may see errors and abandoned derivations.
once_1(G) :- G.

% q/1 stays as it is: a goal that is only known at run time may call it (line 3).
q(a).
