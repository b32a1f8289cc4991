% A simulator of hierarchical netlists, running a known serial adder on unknown streams of bits.
% entry: serial_add(Xs, Ys, Sums)
% goal: serial_add([1, 0, 1, 1, 0, 1, 0, 0, 1, 0], [1, 1, 1, 0, 0, 1, 1, 0, 1, 0], Sums)
serial_add(Xs, Ys, Sums) :- clock(Xs, Ys, 0, Sums).

clock([], [], _, []).
clock([X|Xs], [Y|Ys], Carry, [S|Ss]) :- component(full_adder, [X, Y, Carry], [S, Next]), clock(Xs, Ys, Next, Ss).

design(half_adder, [a, b], [s, c], [part(xor, [a, b], [s]), part(and, [a, b], [c])]).
design(full_adder, [a, b, cin], [s, cout],
       [part(half_adder, [a, b], [t, c1]), part(half_adder, [t, cin], [s, c2]), part(or, [c1, c2], [cout])]).
design(xor, [a, b], [o], [part(nand, [a, b], [n]), part(nand, [a, n], [p]), part(nand, [b, n], [q]), part(nand, [p, q], [o])]).
design(mux, [s, a, b], [o], [part(not, [s], [n]), part(and, [n, a], [p]), part(and, [s, b], [q]), part(or, [p, q], [o])]).

gate(and, [A, B], O) :- O is A /\ B.
gate(or, [A, B], O) :- O is A \/ B.
gate(not, [A], O) :- O is 1 - A.
gate(nand, [A, B], O) :- gate(and, [A, B], T), gate(not, [T], O).

component(Name, Inputs, Outputs) :-
    design(Name, InputWires, OutputWires, Parts), !,
    drive(InputWires, Inputs, [], Wires0),
    foldl(settle, Parts, Wires0, Wires),
    maplist(probe(Wires), OutputWires, Outputs).
component(Name, Inputs, [Output]) :- gate(Name, Inputs, Output).

settle(part(Name, Ins, Outs), Wires0, Wires) :-
    maplist(probe(Wires0), Ins, Inputs),
    component(Name, Inputs, Outputs),
    drive(Outs, Outputs, Wires0, Wires).

drive([], [], Wires, Wires).
drive([W|Ws], [V|Vs], Wires0, Wires) :-
    (   memberchk(W-_, Wires0)
    ->  throw(driven_twice(W))
    ;   drive(Ws, Vs, [W-V|Wires0], Wires)
    ).

probe(Wires, W, V) :- memberchk(W-Level, Wires), !, V = Level.
probe(_, W, _) :- throw(floating(W)).
