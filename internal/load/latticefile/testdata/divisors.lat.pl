% The divisors of 720720, of which there are 240, under divisibility.
member(N) :- member(A, [1,2,4,8,16]), member(B, [1,3,9]), member(C, [1,5]), member(D, [1,7]), member(E, [1,11]), member(F, [1,13]), N is A*B*C*D*E*F.
bot(1).
top(720720).
leq(M, N) :- N mod M =:= 0.
and_gcd(M, N, G) :- G is gcd(M, N).
