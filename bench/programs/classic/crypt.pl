% A long multiplication of which only the parity of each digit is known.
odd(1). odd(3). odd(5). odd(7). odd(9).
even(0). even(2). even(4). even(6). even(8).
leading(2). leading(4). leading(6). leading(8).

% Numbers are lists of digits, the least first.
times(Ds, M, Ps) :- times(Ds, M, 0, Ps).
times([D|Ds], M, Carry, [P|Ps]) :- X is D * M + Carry, P is X mod 10, Next is X // 10, times(Ds, M, Next, Ps).
times([], _, Carry, [P, Q]) :- P is Carry mod 10, Q is Carry // 10.

add([A|As], [B|Bs], Carry, [S|Ss]) :- !, X is A + B + Carry, S is X mod 10, Next is X // 10, add(As, Bs, Next, Ss).
add([], Bs, 0, Bs) :- !.
add(As, [], 0, As) :- !.
add([], [B|Bs], Carry, [S|Ss]) :- !, X is B + Carry, Next is X // 10, S is X mod 10, add([], Bs, Next, Ss).
add([A|As], [], Carry, Ss) :- !, add([], [A|As], Carry, Ss).
add([], [], Carry, [Carry]).

zeros([]).
zeros([0|Zs]) :- zeros(Zs).

top :-
    odd(A), even(B), even(C), even(E),
    times([C,B,A], E, [I,H,G,F|Z1]), leading(F), odd(G), even(H), even(I), zeros(Z1),
    leading(D), times([C,B,A], D, [L,K,J|Z2]), leading(J), odd(K), even(L), zeros(Z2),
    add([I,H,G,F], [0,L,K,J], 0, [P,O,N,M|Z3]), odd(M), odd(N), even(O), even(P), zeros(Z3).
