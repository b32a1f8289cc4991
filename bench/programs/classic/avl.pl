% Builds a balanced tree, and looks up each key.
insert(nil, K, t(nil, K, even, nil), yes).
insert(t(L, J, B, R), K, Tree, Grew) :-
    (   K < J -> insert(L, K, L1, G), left(G, L1, J, B, R, Tree, Grew)
    ;   K > J -> insert(R, K, R1, G), right(G, L, J, B, R1, Tree, Grew)
    ;   Tree = t(L, J, B, R), Grew = no
    ).

left(no, L, K, B, R, t(L, K, B, R), no).
left(yes, L, K, B, R, Tree, Grew) :- left_grew(B, L, K, R, Tree, Grew).
left_grew(even, L, K, R, t(L, K, left, R), yes).
left_grew(right, L, K, R, t(L, K, even, R), no).
left_grew(left, t(A, J, left, B), K, R, t(A, J, even, t(B, K, even, R)), no).
left_grew(left, t(A, I, right, t(B, J, Tilt, C)), K, R, t(t(A, I, P, B), J, even, t(C, K, Q, R)), no) :- tilts(Tilt, P, Q).

right(no, L, K, B, R, t(L, K, B, R), no).
right(yes, L, K, B, R, Tree, Grew) :- right_grew(B, L, K, R, Tree, Grew).
right_grew(even, L, K, R, t(L, K, right, R), yes).
right_grew(left, L, K, R, t(L, K, even, R), no).
right_grew(right, L, K, t(A, J, right, B), t(t(L, K, even, A), J, even, B), no).
right_grew(right, L, I, t(t(A, J, Tilt, B), K, left, C), t(t(L, I, P, A), J, even, t(B, K, Q, C)), no) :- tilts(Tilt, P, Q).

tilts(left, even, right). tilts(even, even, even). tilts(right, left, even).

has(t(L, J, _, R), K) :- ( K =:= J -> true ; K < J -> has(L, K) ; has(R, K) ).

keys(0, _, []) :- !.
keys(N, Seed, [K|Ks]) :- K is (Seed * 1021 + 7) mod 65536, M is N - 1, keys(M, K, Ks).

build([], Tree, Tree).
build([K|Ks], Tree0, Tree) :- insert(Tree0, K, Tree1, _), build(Ks, Tree1, Tree).

has_all([], _).
has_all([K|Ks], Tree) :- has(Tree, K), has_all(Ks, Tree).

top :- keys(1000, 1, Ks), build(Ks, nil, Tree), has_all(Ks, Tree).
