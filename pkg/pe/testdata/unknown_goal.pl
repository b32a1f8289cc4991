% entry: run(twice, G)
% goal: run(twice, run(once, q(X)))
run(once, G) :- G.
run(twice, G) :- run(once, G), run(once, G).
q(a).

% ---- residual
% Specialized for: run(twice, G)

% The entry is widened to run(A, G): code that stays as it is may call it with other arguments, and telling those apart would lengthen a derivation.
run(once, G) :- G.
run(twice, G) :- G, G.

% q/1 stays as it is: the goal at line 3 is only known at run time, and may call it.
q(a).
