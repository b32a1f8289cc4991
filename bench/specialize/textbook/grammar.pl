% A grammar of commands, with the kind of command known.
% entry: command(move(What, Where), Words, [])
% goal: command(move(What, Where), [please,put,the,small,red,block,on,the,green,table], [])
command(Meaning, S0, S) :- polite(S0, S1), order(Meaning, S1, S).

polite(S, S).
polite(S0, S) :- word(please, S0, S).

order(move(What, Where), S0, S) :- verb(move, S0, S1), thing(What, S1, S2), word(on, S2, S3), thing(Where, S3, S).
order(take(What), S0, S) :- verb(take, S0, S1), thing(What, S1, S).

thing(Thing, S0, S) :- word(the, S0, S1), described(Thing, S1, S).

described(Noun, S0, S) :- word(Noun, S0, S), noun(Noun).
described(with(Adjective, Thing), S0, S) :- word(Adjective, S0, S1), adjective(Adjective), described(Thing, S1, S).

verb(Kind, S0, S) :- word(W, S0, S), means(W, Kind).

word(W, [W|S], S).

means(put, move).
means(place, move).
means(lift, take).
noun(block).
noun(table).
adjective(small).
adjective(red).
adjective(green).
