% entry: halve(N, H)
% goal: halve(6, H)
halve(N, H) :- run(0, N, 0, H).
at(0, zero(5)).
at(1, dec).
at(2, dec).
at(3, inc).
at(4, jump(0)).
at(5, halt).
run(PC, A, B, H) :- at(PC, I), ( I == halt -> H = B ; step(I, PC, Next, A, A1, B, B1), run(Next, A1, B1, H) ).
step(zero(To), PC, Next, A, A, B, B) :- ( A =< 0 -> Next = To ; Next is PC + 1 ).
step(dec, PC, Next, A, A1, B, B) :- A1 is A - 1, Next is PC + 1.
step(inc, PC, Next, A, A, B, B1) :- B1 is B + 1, Next is PC + 1.
step(jump(To), _, To, A, A, B, B).

% ---- residual
% Specialized for: halve(N, H)

% The entry halve(N, H).
halve(N, H) :- (N =< 0 -> H = 0 ; A1 is N - 1 - 1, run_1(A1, 1, H)).

% run_1(N, A, H) stands for run(0, N, A, H).
run_1(N, B, H) :- (N =< 0 -> H = B ; A1 is N - 1 - 1, B1 is B + 1, run_1(A1, B1, H)).
