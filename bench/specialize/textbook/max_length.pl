% The maximum and the length of a list.
% entry: max_length(L, Max, Length)
% goal: max_length([1,5,3,2,6,3,7,3,2,1,8,5], Max, Length)
max_length(L, Max, Length) :- greatest(L, 0, Max), size(L, Length).

greatest([], M, M).
greatest([H|T], N, M) :- H =< N, greatest(T, N, M).
greatest([H|T], N, M) :- H > N, greatest(T, H, M).

size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
