% Proves a theorem of Hofstadter's MIU system, to a bounded depth.
theorem([m,i], _, [axiom]).
theorem(New, Depth, [Rule|Proof]) :- Depth > 0, Less is Depth - 1, theorem(Old, Less, Proof), rule(Rule, Old, New).

rule(1, Old, New) :- add_u(Old, New).
rule(2, [m|Xs], [m|Ys]) :- app(Xs, Xs, Ys).
rule(3, Old, New) :- three_is(Old, New).
rule(4, Old, New) :- two_us(Old, New).

add_u([i], [i,u]).
add_u([X|Xs], [X|Ys]) :- add_u(Xs, Ys).

three_is([i,i,i|Xs], [u|Xs]).
three_is([X|Xs], [X|Ys]) :- three_is(Xs, Ys).

two_us([u,u|Xs], Xs).
two_us([X|Xs], [X|Ys]) :- two_us(Xs, Ys).

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

top :- theorem([m,u,i,i,u], 5, _).
