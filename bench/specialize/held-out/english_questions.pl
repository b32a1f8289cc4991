% Questions in English about a small atlas: a grammar with agreement builds a formula, and an evaluator answers it.
% entry: ask(Words, Answer)
% goal: ask([which, large, countries, border, spain], Answer)
% goal: ask([which, river, crosses, a, country, that, borders, italy], Answer)
% goal: ask([does, every, river, cross, a, large, country], Answer)
ask(Words, Answer) :- phrase(question(Q), Words), !, answer(Q, Answer).
ask(_, 'I do not understand').

question(which(X, and(N, V))) --> [which], nominal(Number, X, N), verb_phrase(Number, X, V).
question(whether(F)) --> [does], noun_phrase(singular, X, V, F), verb_phrase(plural, X, V).

noun_phrase(Number, X, Scope, F) --> determiner(Number, X, Restriction, Scope, F), nominal(Number, X, N), relative(Number, X, N, Restriction).
noun_phrase(singular, X, F, F) --> [X], { proper_noun(X) }.

nominal(Number, X, and(is(A, X), N)) --> [A], { adjective(A) }, nominal(Number, X, N).
nominal(Number, X, is(Kind, X)) --> [W], { inflected(noun, Number, W, Kind) }.

relative(Number, X, N, and(N, V)) --> [that], verb_phrase(Number, X, V).
relative(_, _, N, N) --> [].

verb_phrase(Number, X, F) --> [W], { inflected(verb, Number, W, Relation) }, noun_phrase(_, Y, related(Relation, X, Y), F).

determiner(singular, _, R, S, and(R, S)) --> [a].
determiner(_, _, R, S, and(R, S)) --> [some].
determiner(singular, _, R, S, not(and(R, not(S)))) --> [every].
determiner(_, _, R, S, not(and(R, S))) --> [no].

inflected(Class, singular, W, Stem) :- word(Class, Stem, W, _).
inflected(Class, plural, W, Stem) :- word(Class, Stem, _, W).

word(noun, country, country, countries).
word(noun, river, river, rivers).
word(verb, borders, borders, border).
word(verb, crosses, crosses, cross).

adjective(large).
adjective(small).

proper_noun(X) :- country(X, _).
proper_noun(X) :- river(X, _).

answer(which(X, F), Xs) :- ( setof(X, satisfied_for(X, F), Xs) -> true ; Xs = [] ).
answer(whether(F), A) :- ( satisfied(F) -> A = yes ; A = no ).

satisfied_for(_, F) :- \+ \+ satisfied(F), satisfied(F).

satisfied(and(A, B)) :- satisfied(A), satisfied(B).
satisfied(not(A)) :- \+ satisfied(A).
satisfied(is(country, X)) :- country(X, _).
satisfied(is(river, X)) :- river(X, _).
satisfied(is(large, X)) :- country(X, Area), Area > 300.
satisfied(is(small, X)) :- country(X, Area), Area < 100.
satisfied(related(borders, X, Y)) :- ( border(X, Y) ; border(Y, X) ).
satisfied(related(crosses, X, Y)) :- river(X, Countries), member(Y, Countries).

country(spain, 506). country(france, 552). country(portugal, 92). country(italy, 301).
country(germany, 358). country(austria, 84). country(switzerland, 41).

border(spain, france). border(spain, portugal). border(france, italy). border(france, germany).
border(italy, austria). border(italy, switzerland). border(germany, austria).

river(rhine, [switzerland, germany, france]).
river(tagus, [spain, portugal]).
river(danube, [germany, austria]).
