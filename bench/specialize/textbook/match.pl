% A naive string matcher, which starts again one place on after a mismatch.
% entry: match([a,a,b], Text)
% goal: match([a,a,b], [a,a,a,a,c,d,a,a,a,e,f,g,h,a,a,b,d,e,f])
% goal: match([a,a,b], [a,b,a,b,a,a,a,a,c,a,a,a,a,a,a,a,a,b])
match(Pattern, Text) :- scan(Pattern, Text, Pattern, Text).

scan([], _, _, _).
scan([A|_], [B|_], Pattern, [_|Text]) :- A \== B, scan(Pattern, Text, Pattern, Text).
scan([A|As], [A|Bs], Pattern, Text) :- scan(As, Bs, Pattern, Text).
