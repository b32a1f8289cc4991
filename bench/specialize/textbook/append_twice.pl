% Two passes of concatenation.
% entry: cat3(A, B, C, R)
% goal: cat3([a,b,c,d,e,f,g,h,i,j,k,l], [m,n,o], [p], R)
cat3(A, B, C, R) :- cat(A, B, AB), cat(AB, C, R).

cat([], L, L).
cat([H|T], L, [H|R]) :- cat(T, L, R).
