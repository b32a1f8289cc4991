% A vanilla interpreter that counts the depth of a proof.
% entry: depth(path(X, Y), D)
% goal: depth(path(a, Y), D)
% goal: depth(path(X, e), D)
depth(true, 0).
depth((A, B), D) :- depth(A, DA), depth(B, DB), deeper(DA, DB, D).
depth(Goal, s(D)) :- rule(Goal, Body), depth(Body, D).

deeper(0, D, D).
deeper(s(D), 0, s(D)).
deeper(s(A), s(B), s(D)) :- deeper(A, B, D).

rule(path(X, Y), link(X, Y)).
rule(path(X, Z), (link(X, Y), path(Y, Z))).
rule(link(a, b), true).
rule(link(b, c), true).
rule(link(b, d), true).
rule(link(c, e), true).
rule(link(d, e), true).
