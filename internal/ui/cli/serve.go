package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/playground"
	"github.com/fuzzpe/fuzzpe/internal/ui/playground/worker"
	"github.com/urfave/cli/v2"
)

const (
	defaultAddress   = "127.0.0.1:8080"
	defaultJobTime   = 10 * time.Second
	defaultJobMemory = 512 << 20
	defaultJobs      = 4
	// mostJobs is far more processes than any machine would want at once.
	mostJobs = 10_000
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "open a playground for the browser",
		Description: `Serves a page on which to edit, run, transform and draw programs, until Ctrl-C.
It needs no network, and reads and writes no files.

Example:
  fuzzpe serve --addr 127.0.0.1:9000`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "addr", Usage: "listen on `HOST:PORT`; port 0 is any free one", DefaultText: defaultAddress},
			&cli.StringFlag{Name: "timeout", Usage: "stop each request after `DURATION`; 0 for no limit", DefaultText: defaultJobTime.String()},
			&cli.StringFlag{Name: "max-memory", Usage: "stop a request that holds `SIZE`; 0 for no limit", DefaultText: fmt.Sprintf("%dMiB", defaultJobMemory>>20)},
			&cli.StringFlag{Name: "max-jobs", Usage: "work on at most `N` requests at once", DefaultText: strconv.Itoa(defaultJobs)},
			// The server starts itself with this flag, once for each request.
			&cli.BoolFlag{Name: "worker", Hidden: true},
		},
		Action: serve,
	}
}

func serve(c *cli.Context) error {
	switch {
	case c.Bool("worker"):
		return worker.Work(c.App.Reader, c.App.Writer)
	case c.Args().Present():
		return fmt.Errorf("serve takes no files; paste the text of %s into the page", c.Args().First())
	}
	options, err := playgroundOptions(c)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", cmp.Or(c.String("addr"), defaultAddress))
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr, or any free port with --addr 127.0.0.1:0", err)
	}
	ctx, cancel := signal.NotifyContext(c.Context, os.Interrupt, syscall.SIGTERM)
	defer cancel()
	announce(c, options.Host, listener.Addr().(*net.TCPAddr))
	server := &http.Server{Handler: playground.New(options), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10}
	// Closing the connections stops their jobs.
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func playgroundOptions(c *cli.Context) (options playground.Options, err error) {
	options.Host, _, err = net.SplitHostPort(cmp.Or(c.String("addr"), defaultAddress))
	if err != nil {
		return options, badValue(c, "addr", "a host and a port, such as "+defaultAddress)
	}
	limits, timeout, err := readLimits(c)
	if err != nil {
		return options, err
	}
	if !c.IsSet("timeout") {
		timeout = defaultJobTime
	}
	jobs, err := (&session{flags: c}).positive("max-jobs")
	if err != nil {
		return options, err
	}
	self, err := os.Executable()
	options.MaxJobs = min(cmp.Or(jobs, defaultJobs), mostJobs)
	options.Runner = worker.Runner{
		Worker: []string{self, "serve", "--worker"},
		Caps:   worker.Caps{Time: timeout, Memory: cmp.Or(limits.Memory, defaultJobMemory)},
		Log:    c.App.ErrWriter,
	}
	return options, err
}

func announce(c *cli.Context, host string, address *net.TCPAddr) {
	if !address.IP.IsLoopback() {
		fmt.Fprintln(c.App.ErrWriter, "fuzzpe: warning: anyone who can reach this address can run programs here")
	}
	if playground.Everywhere(host) {
		host = "localhost"
	}
	fmt.Fprintf(c.App.Writer, "The playground is at http://%s/\nCtrl-C stops it.\n", net.JoinHostPort(host, strconv.Itoa(address.Port)))
}
