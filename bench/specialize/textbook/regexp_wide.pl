% The same matcher, for ((a|b)(c|d)(e|f)(g|h))*.
% entry: gen(star(seq(alt(ch(a), ch(b)), seq(alt(ch(c), ch(d)), seq(alt(ch(e), ch(f)), alt(ch(g), ch(h)))))), Text, [])
% goal: gen(star(seq(alt(ch(a), ch(b)), seq(alt(ch(c), ch(d)), seq(alt(ch(e), ch(f)), alt(ch(g), ch(h)))))), [a,d,e,h,b,c,f,g,a,c,e,g], [])
gen(empty, T, T).
gen(ch(C), [C|T], T).
gen(alt(A, _), H, T) :- gen(A, H, T).
gen(alt(_, B), H, T) :- gen(B, H, T).
gen(seq(A, B), H, T) :- gen(A, H, M), gen(B, M, T).
gen(star(_), T, T).
gen(star(A), H, T) :- gen(A, H, M), gen(star(A), M, T).
