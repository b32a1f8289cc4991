% A table-driven lexer with longest match and keywords, for unknown text.
% entry: tokens(Text, Tokens)
% goal: tokens('while count1 <= 250 do total := total + count1 * 3; if total > 99 then stop', Tokens)
tokens(Text, Tokens) :- atom_codes(Text, Codes), scan(Codes, Tokens).

class(letter, [0'a-0'z, 0'A-0'Z, 0'_-0'_]).
class(digit, [0'0-0'9]).
class(space, [32-32, 9-10]).
class(relation, [0'<-0'<, 0'>-0'>, 0':-0':]).
class(equals, [0'=-0'=]).
class(sign, [0'(-0'/, 0';-0';]).

transitions(start, [letter-word, digit-number, space-blank, relation-half, equals-symbol, sign-symbol]).
transitions(word, [letter-word, digit-word]).
transitions(number, [digit-number]).
transitions(blank, [space-blank]).
transitions(half, [equals-symbol]).
transitions(symbol, []).

keywords([if, then, else, while, do]).

scan([], []) :- !.
scan(Codes, Tokens) :-
    longest(start, Codes, State, Lexeme, Rest),
    Lexeme \== [], !,
    emit(State, Lexeme, Tokens, More),
    scan(Rest, More).
scan([C|Codes], Tokens) :- format("skipping ~c~n", [C]), scan(Codes, Tokens).

longest(State, [C|Codes], Final, [C|Lexeme], Rest) :-
    transitions(State, Arcs),
    member(Class-Next, Arcs),
    in_class(C, Class), !,
    longest(Next, Codes, Final, Lexeme, Rest).
longest(State, Rest, State, [], Rest).

in_class(C, Class) :- class(Class, Ranges), member(Low-High, Ranges), C >= Low, C =< High.

emit(blank, _, Tokens, Tokens) :- !.
emit(number, Codes, [int(N)|Tokens], Tokens) :- !, number_codes(N, Codes).
emit(word, Codes, [Token|Tokens], Tokens) :- !,
    atom_codes(A, Codes), keywords(Keywords),
    ( memberchk(A, Keywords) -> Token = keyword(A) ; Token = id(A) ).
emit(_, Codes, [op(A)|Tokens], Tokens) :- atom_codes(A, Codes).
