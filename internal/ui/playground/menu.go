package playground

import (
	"io/fs"

	"github.com/fuzzpe/fuzzpe/examples"
	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
	"github.com/fuzzpe/fuzzpe/internal/ui/playground/worker"
)

// An example is a program with the form filled in for each command that suits it.
type example struct {
	file  string
	Title string     `json:"title"`
	Job   worker.Job `json:"job"`
}

// menu returns the examples. The page opens on the first.
func menu() ([]example, error) {
	const application = "score(retail, app(3000, 900, 4, car))"
	applications, err := fs.ReadFile(examples.Files(), "applications.csv")
	if err != nil {
		return nil, err
	}
	decisions, err := fs.ReadFile(examples.Files(), "tuning/decisions.csv")
	if err != nil {
		return nil, err
	}
	menu := []example{
		{"hotels.fpl", "Hotels: similarity", worker.Job{
			Command: "run", Goal: "good_hotel(H)", Atom: "good_hotel(loft)", Entries: "good_hotel(H)", Goals: "good_hotel(H)",
		}},
		{"credit.fpl", "Credit: specialization", worker.Job{
			Command: "specialize", Goal: application, Atom: application, Atoms: application,
			Entries: "score(retail, app(Income, Debt, Years, Security))", Inputs: "Income:float, Debt:float, Years:int, Security:atom",
			Goals: application + "\nscore(retail, app(5000, 500, 1, house))",
		}},
		{"credit.fpl", "Applications: scoring a table", worker.Job{
			Command: "score", Goal: "score(retail, app(Income, Debt, Years, Security))", Cases: string(applications),
		}},
		{"tuning/loan.fpl", "Loans: tuning", worker.Job{
			Command: "tune", Tests: string(decisions), RowGoal: "approve(Product, Income, Debt, Years)", Continuous: true, Holdout: 20,
			Goal: "approve(personal, 3000, 900, 4)", Entries: "approve(personal, Income, Debt, Years)",
		}},
		{"trust.fpl", "Trust: tabulation", worker.Job{
			Command: "best", Goal: "trusts(ana, Who)", Atom: "trusts(ana, dan)", Entries: "trusts(ana, Who)", Goals: "trusts(ana, dan)", Kind: draw.Forest,
		}},
		{"access.fpl", "Access: reductants", worker.Job{
			Command: "complete", Goal: "may(ana, Item)", Atom: "may(ana, budget)", Entries: "may(ana, Item)", Goals: "may(ana, budget)", Kind: draw.Hasse,
		}},
		{"wardrobe.fpl", "Wardrobe: narrowing", worker.Job{
			Command: "narrow", Goal: "outfit(sleet)", Goals: "outfit(Weather)", Kind: draw.Narrowing,
		}},
		{"ages.bpl", "Ages: Bousi~Prolog", worker.Job{
			Command: "run", Dialect: "bpl", Goal: "young_fan(Who, jazz)", Atom: "young_fan(ana, jazz)", Entries: "young_fan(Who, jazz)",
		}},
	}
	for i, e := range menu {
		text, err := fs.ReadFile(examples.Files(), e.file)
		if err != nil {
			return nil, err
		}
		menu[i].Job.Program = string(text)
	}
	return menu, nil
}
