% Builds a Huffman code for a text, then encodes and decodes the text.
weights([], []).
weights([C|Cs], [N-leaf(C)|Weights]) :- run(Cs, C, 1, N, Rest), weights(Rest, Weights).

run([C|Cs], C, I, N, Rest) :- !, J is I + 1, run(Cs, C, J, N, Rest).
run(Rest, _, N, N, Rest).

tree([_-Tree], Tree) :- !.
tree([M-A, N-B|Trees], Tree) :- W is M + N, insert(Trees, W-node(A, B), Next), tree(Next, Tree).

insert([M-A|Trees], N-B, [M-A|Rest]) :- M < N, !, insert(Trees, N-B, Rest).
insert(Trees, Tree, [Tree|Trees]).

bits(leaf(C), C, End, End).
bits(node(A, _), C, [0|Bits], End) :- bits(A, C, Bits, End).
bits(node(_, B), C, [1|Bits], End) :- bits(B, C, Bits, End).

encode([], _, []).
encode([C|Cs], Tree, Bits) :- bits(Tree, C, Bits, Rest), !, encode(Cs, Tree, Rest).

decode([], _, []) :- !.
decode(Bits, Tree, [C|Cs]) :- bits(Tree, C, Bits, Rest), !, decode(Rest, Tree, Cs).

top :-
    atom_chars('a specialized program gives the same answers as its source, in fewer steps', Text),
    msort(Text, Sorted), weights(Sorted, Weights), keysort(Weights, Trees), tree(Trees, Tree),
    encode(Text, Tree, Bits), decode(Bits, Tree, Decoded), Decoded == Text.
