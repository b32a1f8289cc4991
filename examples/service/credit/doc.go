// Package credit scores loan applications by the retail policy of examples/credit.fpl.
// Its code is generated from that file.
package credit

//go:generate go run ../../../cmd/fuzzpe compile ../../credit.fpl --entry "score(retail, app(Income, Debt, Years, Security))" --in Income:float,Debt:float,Years:int,Security:atom --native -o credit.go
