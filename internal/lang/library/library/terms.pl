callable(T) :- ( atom(T) -> true ; compound(T) ).

term_variables(T, Vars) :- variables_([T], All), list_to_set(All, Vars).

variables_([], []).
variables_([T|Ts], [T|Vs]) :- var(T), !, variables_(Ts, Vs).
variables_([T|Ts], Vs) :- T =.. [_|Args], append(Args, Ts, Rest), variables_(Rest, Vs).

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).

'=@='(A, B) :- A == B, !.
'=@='(A, B) :- copy_term(A, X), copy_term(B, Y), subsumes_term(X, Y), subsumes_term(Y, X).

atom_codes(A, Codes) :- ( var(A) -> codes_(Codes, Cs), '$atom'(Cs, A) ; '$codes'(A, Codes) ).

atom_chars(A, Chars) :- ( var(A) -> atom_codes(A, Chars) ; '$codes'(A, Cs), chars_(Cs, Chars) ).

char_code(Char, Code) :- atom_codes(Char, [Code]).

number_codes(N, Codes) :- nonvar(N), !, '$codes'(N, Codes).
number_codes(N, Codes) :-
    codes_(Codes, Cs), ( '$number'(Cs, N) -> true ; throw(error(syntax_error(illegal_number), number_codes/2)) ).

number_chars(N, Chars) :- ( var(N) -> number_codes(N, Chars) ; atom_chars(N, Chars) ).

atom_number(A, N) :- ( var(A) -> atom_concat(N, '', A) ; '$codes'(A, Cs), '$number'(Cs, N) ).

name(X, Codes) :- nonvar(X), !, '$codes'(X, Codes).
name(X, Codes) :- codes_(Codes, Cs), ( '$number'(Cs, X) -> true ; '$atom'(Cs, X) ).

% Text is a list of codes or of characters. What is neither is left for '$atom' to refuse.
codes_(Text, [Code|Codes]) :-
    nonvar(Text), Text = [C|Cs], !, ( atom(C) -> '$codes'(C, [Code]) ; Code = C ), codes_(Cs, Codes).
codes_(End, End).

chars_([], []).
chars_([Code|Codes], [Char|Chars]) :- '$atom'([Code], Char), chars_(Codes, Chars).

sub_atom(A, Before, Length, After, Sub) :-
    '$codes'(A, Cs),
    ( var(Sub) -> true ; '$codes'(Sub, Middle) ),
    ( var(Before) -> true ; length(Front, Before) ),
    ( var(Length) -> true ; length(Middle, Length) ),
    append(Front, Rest, Cs), append(Middle, Back, Rest),
    length(Back, After), length(Front, Before), length(Middle, Length), atom_codes(Sub, Middle).

atomic_list_concat(Parts, A) :- atomic_list_concat(Parts, '', A).
atomic_list_concat(Parts, Separator, A) :- ( ground(Parts) ; Separator = '' ), !, join_(Parts, Separator, A).
atomic_list_concat(Parts, Separator, A) :- '$codes'(Separator, Mark), '$codes'(A, Cs), split_(Cs, Mark, Parts).

concat_atom(Parts, A) :- atomic_list_concat(Parts, A).
concat_atom(Parts, Separator, A) :- atomic_list_concat(Parts, Separator, A).

join_([], _, '') :- !.
join_([Part], _, A) :- !, atom_concat(Part, '', A).
join_([Part|Parts], Separator, A) :-
    '$codes'(Part, _), join_(Parts, Separator, Rest), atom_concat(Part, Separator, Front), atom_concat(Front, Rest, A).

split_(Cs, Mark, [Part|Parts]) :-
    append(Front, Rest, Cs), append(Mark, Back, Rest), !, '$atom'(Front, Part), split_(Back, Mark, Parts).
split_(Cs, _, [Part]) :- '$atom'(Cs, Part).
