% A call whose body is known is spelt out when its program loads. These are for the rest.
phrase(Body, Words) :- phrase(Body, Words, []).
phrase(Body, _, _) :- var(Body), !, throw(error(instantiation_error, phrase/3)).
phrase(Body, Words, Rest) :- grammar_(Body, Words, Rest, Goal), call(Goal).

grammar_(Body, S0, S, '$phrase'(Body, S0, S)) :- var(Body), !.
grammar_(Body, _, _, _) :- number(Body), !, throw(error(type_error(callable, Body), phrase/3)).
grammar_([], S0, S, S0 = S) :- !.
grammar_([Word|Words], S0, S, S0 = Terminals) :- !, terminals_([Word|Words], S, Terminals).
grammar_((A, B), S0, S, (GoalA, GoalB)) :- !, grammar_(A, S0, S1, GoalA), grammar_(B, S1, S, GoalB).
grammar_((A -> B), S0, S, (GoalA -> GoalB)) :- !, grammar_(A, S0, S1, GoalA), grammar_(B, S1, S, GoalB).
grammar_((A *-> B), S0, S, (GoalA *-> GoalB)) :- !, grammar_(A, S0, S1, GoalA), grammar_(B, S1, S, GoalB).
grammar_((A ; B), S0, S, (GoalA ; GoalB)) :- !, grammar_(A, S0, S, GoalA), grammar_(B, S0, S, GoalB).
grammar_('|'(A, B), S0, S, Goal) :- !, grammar_((A ; B), S0, S, Goal).
grammar_('&'(A, B), S0, S, Goal) :- !, grammar_((A, B), S0, S, Goal).
grammar_(\+ A, S0, S, (\+ Goal, S0 = S)) :- !, grammar_(A, S0, _, Goal).
grammar_({Goal}, S0, S, (Goal, S0 = S)) :- !.
grammar_({}, S0, S, S0 = S) :- !.
grammar_(!, S0, S, (!, S0 = S)) :- !.
grammar_(_:A, S0, S, Goal) :- !, grammar_(A, S0, S, Goal).
grammar_(Nonterminal, S0, S, call(Nonterminal, S0, S)).

terminals_(Words, Rest, All) :- is_list(Words), !, append(Words, Rest, All).
terminals_(Words, _, _) :- throw(error(type_error(list, Words), phrase/3)).
