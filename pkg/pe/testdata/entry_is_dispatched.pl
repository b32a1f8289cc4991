% entry: run(fast, G, N)
% goal: run(fast, run(slow, true, 3), N)
% goal: run(fast, run(Mode, true, M), N)
cost(fast, [1, 1]).
cost(slow, [1, 2]).
total([], 0).
total([X|Xs], N) :- total(Xs, M), N is M + X.
run(Mode, G, N) :- cost(Mode, Xs), total(Xs, N), call(G).

% ---- residual
% Specialized for: run(fast, G, N)

% run_fast(G, N) stands for run(fast, G, N).
run_fast(G, 2) :- call(G).

% cost/2 stays as it is: run/3, which stays, calls it at line 8.
cost(fast, [1, 1]).
cost(slow, [1, 2]).

% total/2 stays as it is: run/3, which stays, calls it at line 8.
total([], 0).
total([X|Xs], N) :- total(Xs, M), N is M + X.

% The entry run(fast, G, N) is told from other calls, which code that stays as it is may make.
run(Known, G, N) :- Known == fast, !, run_fast(G, N).
run(Mode, G, N) :- cost(Mode, Xs), total(Xs, N), call(G).
