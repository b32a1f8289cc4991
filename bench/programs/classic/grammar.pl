% A top-down parser with agreement and logical forms, which finds every reading of a sentence.
sentence(Form, S0, S) :- noun_phrase(Number, X, Scope, Form, S0, S1), verb_phrase(Number, X, Scope, S1, S).

noun_phrase(singular, Name, Form, Form, [Name|S], S) :- proper(Name).
noun_phrase(Number, X, Scope, Form, [D,N|S0], S) :-
    determiner(D, Number, X, Range, Scope, Form), noun(N, Number, X, Kind), modifiers(Number, X, Kind, Range, S0, S).

modifiers(_, _, Range, Range, S, S).
modifiers(Number, X, Kind, Range, [that|S0], S) :- verb_phrase(Number, X, Form, S0, S1), modifiers(Number, X, and(Kind, Form), Range, S1, S).
modifiers(Number, X, Kind, Range, [P|S0], S) :-
    preposition(P), noun_phrase(_, Y, at(P, X, Y), Form, S0, S1), modifiers(Number, X, and(Kind, Form), Range, S1, S).

verb_phrase(Number, X, does(Verb, X), [V|S], S) :- verb(V, Number, Verb, intransitive).
verb_phrase(Number, X, Form, [V|S0], S) :- verb(V, Number, Verb, transitive), noun_phrase(_, Y, does(Verb, X, Y), Form, S0, S).

determiner(every, singular, X, Range, Scope, all(X, Range, Scope)).
determiner(a, singular, X, Range, Scope, some(X, Range, Scope)).
determiner(some, plural, X, Range, Scope, some(X, Range, Scope)).
determiner(the, _, X, Range, Scope, the(X, Range, Scope)).

noun(river, singular, X, river(X)). noun(rivers, plural, X, river(X)). noun(town, singular, X, town(X)).
noun(towns, plural, X, town(X)). noun(country, singular, X, country(X)). noun(sea, singular, X, sea(X)).

verb(crosses, singular, cross, transitive). verb(cross, plural, cross, transitive). verb(borders, singular, border, transitive).
verb(border, plural, border, transitive). verb(flows, singular, flow, intransitive). verb(flow, plural, flow, intransitive).

proper(spain). proper(chile).
preposition(in). preposition(near). preposition(of).

top :-
    findall(Form, sentence(Form, [every,river,that,crosses,some,towns,in,a,country,near,the,sea,borders,the,towns,of,a,country,near,chile], []), [_,_|_]).
