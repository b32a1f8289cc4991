% Matching by concatenation.
% entry: occurs([a,a,b], Text)
% goal: occurs([a,a,b], [a,a,a,a,c,d,a,a,a,e,f,g,h,a,a,b,d,e,f])
occurs(Pattern, Text) :- cat(Front, _, Text), cat(_, Pattern, Front).

cat([], L, L).
cat([H|T], L, [H|R]) :- cat(T, L, R).
