package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func treeCommand() *cli.Command {
	return &cli.Command{
		Name:      "tree",
		Usage:     "draw a derivation tree, another search, or a lattice",
		ArgsUsage: "FILE...",
		Description: `The kinds of picture, and when each is drawn without --kind:

  derivation     the search of run              --goal
  forest         the tables of best
  reductant      the threshold unfolding tree   --atom
  narrowing      the search of narrow           --goal, in a functional program
  definitional   each function's tree           no goal, in a functional program
  lattice        a Hasse diagram                no goal, on a finite lattice

Example:
  fuzzpe tree examples/hotels.fpl --goal 'good_hotel(H)' -o hotels.svg`,
		Flags: withCommonFlags(
			goalFlag(),
			&cli.StringFlag{Name: "atom", Usage: "draw the tree of the reductant for the `GROUND` atom"},
			&cli.StringFlag{Name: "kind", Usage: "draw this `KIND` of picture"},
			&cli.StringFlag{Name: "format", Usage: "write `FORMAT`: text, svg, dot, tikz or json", DefaultText: "the extension of -o, or text"},
			&cli.StringFlag{Name: "max-nodes", Usage: "cut the picture at `N` nodes", DefaultText: fmt.Sprint(draw.DefaultMaxNodes)},
			countFlag("width", "svg, tikz: draw a tree that is wider than `N` pixels in the compact layout"),
			countFlag("depth", "follow each branch for at most `N` steps"),
			&cli.StringFlag{Name: "threshold", Usage: "prune what cannot reach `DEGREE`"},
			switchFlag("zeros", "derivation: follow the branches that can only end in bottom"),
			&cli.StringFlag{Name: "strategy", Usage: "reductant: unfold the tree `depth|breadth` first", DefaultText: "depth"},
			&cli.StringFlag{Name: "order", Usage: "reductant: try rules in the order `text|facts-first`", DefaultText: "text"},
			switchFlag("no-pruning", "reductant, forest: keep the branches that cannot raise a degree"),
			switchFlag("head", "narrowing: stop as soon as the value has a constructor at its root"),
			switchFlag("crisp", "narrowing: ignore the similarity equations"),
		),
		Action: action(drawTree),
	}
}

func drawTree(s *session) error {
	format, err := s.pictureFormat()
	if err != nil {
		return err
	}
	options, err := s.pictureOptions()
	if err != nil {
		return err
	}
	width, err := s.positive("width")
	if err != nil {
		return err
	}
	p, err := s.loadForPicture()
	if err != nil {
		return err
	}
	kind, err := s.pictureKind(p, options.Goal)
	if err != nil {
		return err
	}
	picture, err := draw.Build(s.ctx, p, kind, options)
	if picture == nil {
		return err
	}
	picture.Width = width
	err = errors.Join(err, picture.Write(s.out, format))
	if picture.Full() {
		fmt.Fprintf(s.notes, "fuzzpe: the picture is %s; raise --max-nodes to see more\n", picture.Cut)
	}
	return err
}

// pictureFormat returns the format that the flags name, or else the extension of -o.
func (s *session) pictureFormat() (draw.Format, error) {
	name := s.flags.String("format")
	if s.flags.Bool("json") {
		name = cmp.Or(name, "json")
		if name != "json" {
			return "", fmt.Errorf("--json and --format %s disagree; give one of them", name)
		}
	}
	if name != "" {
		format, err := draw.ParseFormat(name)
		if err != nil {
			return "", fmt.Errorf("--format: %w", err)
		}
		return format, nil
	}
	extension := strings.TrimPrefix(filepath.Ext(s.flags.String("output")), ".")
	format, err := draw.ParseFormat(cmp.Or(extension, "text"))
	if err != nil {
		return "", fmt.Errorf("cannot tell a format from the extension .%s; use .txt, .svg, .dot, .tex or .json, or give --format", extension)
	}
	return format, nil
}

func (s *session) pictureOptions() (draw.Options, error) {
	if s.flags.IsSet("goal") && s.flags.IsSet("atom") {
		return draw.Options{}, errors.New("tree takes --goal or --atom, not both")
	}
	shape, err := s.reductantOptions()
	return draw.Options{
		Goal:         cmp.Or(s.flags.String("goal"), s.flags.String("atom")),
		Threshold:    s.flags.String("threshold"),
		Zeros:        s.flags.Bool("zeros"),
		Head:         s.flags.Bool("head"),
		Crisp:        s.flags.Bool("crisp"),
		BreadthFirst: shape.BreadthFirst,
		FactsFirst:   shape.FactsFirst,
		NoPruning:    shape.NoPruning,
		Depth:        shape.Depth,
		MaxNodes:     shape.MaxNodes,
		Limits:       s.limits,
		Warn:         s.warn,
	}, err
}

// loadForPicture loads the command's files. A lattice alone needs none.
func (s *session) loadForPicture() (*program.Program, error) {
	if s.flags.Args().Present() || !s.flags.IsSet("lattice") {
		return s.load()
	}
	options, err := s.loadOptions()
	if err != nil {
		return nil, err
	}
	return interruptible(s, func() (*program.Program, error) { return program.Load(nil, options) })
}

// pictureKind returns the kind that is named or else implied, if the flags suit it.
func (s *session) pictureKind(p *program.Program, goal string) (kind draw.Kind, err error) {
	switch {
	case s.flags.IsSet("kind"):
		kind, err = draw.ParseKind(s.flags.String("kind"))
		if err != nil {
			return "", fmt.Errorf("--kind: %w", err)
		}
	case s.flags.IsSet("atom"):
		kind = draw.Reductant
	default:
		kind = draw.Guess(p, goal)
	}
	for _, flag := range s.flags.Command.Flags {
		name := flag.Names()[0]
		if kinds := kindsThatRead(name); s.flags.IsSet(name) && kinds != nil && !slices.Contains(kinds, kind) {
			return "", fmt.Errorf("--%s means nothing in a %s picture; it goes with --kind %s", name, kind, kinds[0])
		}
	}
	switch {
	case !kind.NeedsGoal() || strings.TrimSpace(goal) != "":
	case kind == draw.Reductant:
		_, err = s.required("atom", "p(a)")
	default:
		_, err = s.required("goal", "p(X)")
	}
	return kind, err
}

// kindsThatRead returns the kinds that a flag has a meaning in, or nil for all.
func kindsThatRead(flag string) []draw.Kind {
	switch flag {
	case "goal":
		return []draw.Kind{draw.Derivation, draw.Forest, draw.Reductant, draw.Narrowing}
	case "depth":
		return []draw.Kind{draw.Derivation, draw.Reductant, draw.Narrowing, draw.Definitional}
	case "threshold":
		return []draw.Kind{draw.Derivation, draw.Forest, draw.Narrowing}
	case "zeros":
		return []draw.Kind{draw.Derivation}
	case "no-pruning":
		return []draw.Kind{draw.Reductant, draw.Forest}
	case "atom", "strategy", "order":
		return []draw.Kind{draw.Reductant}
	case "head", "crisp":
		return []draw.Kind{draw.Narrowing}
	}
	return nil
}
