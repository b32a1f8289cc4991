% Reversal that checks its accumulator, which grows without end if it is unfolded.
% entry: mirror(L, [], R)
% goal: mirror([a,b,c,d,e,f,g,h,i,j,k,l], [], R)
mirror([], A, A).
mirror([H|T], A, R) :- proper(A), mirror(T, [H|A], R).

proper([]).
proper([_|T]) :- proper(T).
