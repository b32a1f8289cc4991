% Splits a text into words with difference lists, counts them, and spells out numbers.
words(Ws, [32|Cs], End) :- !, words(Ws, Cs, End).
words([W|Ws], Cs, End) :- letters([L|Ls], Cs, Rest), !, atom_codes(W, [L|Ls]), words(Ws, Rest, End).
words([], End, End).

letters([C|Ls], [C|Cs], End) :- C >= 97, C =< 122, !, letters(Ls, Cs, End).
letters([], End, End).

counts([], []).
counts([W|Ws], [N-W|Counts]) :- same(Ws, W, 1, N, Rest), counts(Rest, Counts).

same([W|Ws], W, I, N, Rest) :- !, J is I + 1, same(Ws, W, J, N, Rest).
same(Rest, _, N, N, Rest).

label(N-W, Label) :- number_codes(N, Digits), atom_codes(Suffix, Digits), atom_concat(W, Suffix, Label).

labels([], []).
labels([Count|Counts], [Label|Labels]) :- label(Count, Label), labels(Counts, Labels).

top :-
    atom_codes('the rule that the program has is the rule that the goal calls and the degree of the goal is that of its best proof', Text),
    words(Ws, Text, []), msort(Ws, Sorted), counts(Sorted, Counts), sort(0, @>=, Counts, Ranked), labels(Ranked, [the6|_]).
