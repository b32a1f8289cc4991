tokens(Text, Tokens) :- atom_codes(Text, Codes), phrase(tokens(Tokens), Codes).

tokens(Ts) --> [C], { code_type(C, space) }, !, tokens(Ts).
tokens([N|Ts]) --> digits([D|Ds]), !, { number_codes(N, [D|Ds]) }, tokens(Ts).
tokens([Lower|Ts]) --> [C], { char_type(C, upper(Lower)) }, !, tokens(Ts).
tokens([Char|Ts]) --> [C], !, { char_code(Char, C) }, tokens(Ts).
tokens([]) --> [].

digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].

parts(Text, _, Before-Length-After-Part) :- sub_atom(Text, Before, Length, After, Part).
parts(Text, Part, at(Before)) :- sub_atom(Text, Before, _, _, Part).
parts(Text, Part, suffix) :- sub_atom(Text, _, _, 0, Part).
parts(Text, _, Front+Back) :- atom_concat(Front, Back, Text).
parts(Text, Separator, Parts) :- atomic_list_concat(Parts, Separator, Text).

numeric(Text, N) :- atom_number(Text, N).

joined(Characters, Text) :- atom_chars(Text, Characters).
