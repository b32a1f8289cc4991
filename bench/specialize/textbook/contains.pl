% A matcher that works out, at each mismatch, how much of the pattern it still has.
% entry: contains([a,a,b], Text)
% goal: contains([a,a,b], [a,b,c,d,a,a,c,a,a,a,b,d,a,b])
contains(Pattern, Text) :- read_on(Text, [] - Pattern).

read_on(_, _ - []).
read_on([C|Text], State) :- after(C, State, Next), read_on(Text, Next).

after(C, Seen - [C|Due], Seen1 - Due) :- cat(Seen, [C], Seen1).
after(C, Seen - [D|Due], Seen1 - Due1) :-
    C \== D, cat(Seen, [C], Read), cat(Seen1, Lost, Seen), cat(_, Seen1, Read), cat(Lost, [D|Due], Due1).

cat([], L, L).
cat([H|T], L, [H|R]) :- cat(T, L, R).
