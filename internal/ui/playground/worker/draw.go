package worker

import (
	"cmp"
	"errors"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
)

// maxNodes is more than the command draws by default, since the page can zoom.
const maxNodes = 500

func (t *task) draw() error { return t.drawAs(cmp.Or(t.Kind, draw.Guess(t.program, t.Goal))) }

func (t *task) drawAs(kind draw.Kind) error {
	options := draw.Options{
		Goal: t.Goal, Threshold: t.Threshold, Zeros: t.Zeros, Head: t.Head, Depth: t.Depth,
		MaxNodes: maxNodes, Limits: t.limits, Warn: t.result.warn,
	}
	if kind == draw.Reductant {
		options.Goal = t.Atom
	}
	picture, err := draw.Build(t.ctx, t.program, kind, options)
	if picture == nil {
		return err
	}
	picture.Width = t.Width
	var svg strings.Builder
	err = errors.Join(err, picture.Write(&svg, draw.SVG))
	t.result.Picture = &Picture{picture.Title, svg.String()}
	t.result.Summary = plaintext.Count(len(picture.Nodes), "node") + "."
	if !picture.Complete && err == nil {
		t.result.Notes = append(t.result.Notes, "The picture is "+picture.Cut+".")
	}
	return err
}
