package playground

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// policy lets the page load its own files and call its own server, and no more.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// A guard keeps other sites' pages from using the server through a browser. They
// could send it requests, or point a name of their own at its address.
type guard struct {
	host string
	next http.Handler
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-cache")
	switch origin := r.Header.Get("Origin"); {
	case !g.answersTo(r.Host):
		refuse(w, http.StatusForbidden, fmt.Errorf("this server does not answer to the host %q; use the address that it printed, or name this host in --addr", r.Host))
	case origin != "" && !strings.EqualFold(origin, "http://"+r.Host):
		refuse(w, http.StatusForbidden, fmt.Errorf("this server takes no requests from pages of %q", origin))
	default:
		g.next.ServeHTTP(w, r)
	}
}

// answersTo ignores the port, which a tunnel or a container may change.
func (g guard) answersTo(hostAndPort string) bool {
	name := (&url.URL{Host: hostAndPort}).Hostname()
	if address, err := netip.ParseAddr(name); err == nil && (address.IsLoopback() || Everywhere(g.host)) {
		return true
	}
	return strings.EqualFold(name, "localhost") || name != "" && strings.EqualFold(name, g.host)
}

// Everywhere reports whether listening on host means listening on every interface.
func Everywhere(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "" || err == nil && address.IsUnspecified()
}
