% An interpreter that remembers the goals above it, and does not enter one twice.
% entry: prove([reach(X, Y)], [])
% goal: prove([reach(a, Y)], [])
% goal: prove([reach(c, b)], [])
prove([], _).
prove([Goal|Goals], Memo) :- \+ seen(Goal, Memo), rule(Goal, Body), prove(Body, [Goal|Memo]), prove(Goals, Memo).

seen(Goal, [Old|_]) :- Goal == Old.
seen(Goal, [_|Memo]) :- seen(Goal, Memo).

rule(reach(X, Y), [road(X, Y)]).
rule(reach(X, Z), [road(X, Y), reach(Y, Z)]).
rule(road(a, b), []).
rule(road(b, c), []).
rule(road(c, a), []).
rule(road(c, d), []).
