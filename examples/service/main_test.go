package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestScore(t *testing.T) {
	for _, c := range []struct {
		body   string
		status int
		reply  string
	}{
		{`{"income": 2500, "debt": 900, "years": 2, "security": "car"}`, http.StatusOK, `{"degree":0.17`},
		{`{"income": 2000, "debt": 1500, "years": 6, "security": "house"}`, http.StatusOK, `{"degree":0}`},
		{`{"income": 0, "debt": 900, "years": 2}`, http.StatusUnprocessableEntity, "division by zero"},
		{`{"salary": 2500}`, http.StatusBadRequest, "salary"},
	} {
		reply := httptest.NewRecorder()
		routes().ServeHTTP(reply, httptest.NewRequest("POST", "/score", strings.NewReader(c.body)))
		if reply.Code != c.status || !strings.Contains(reply.Body.String(), c.reply) {
			t.Errorf("%s: got %d %s, want %d with %s", c.body, reply.Code, reply.Body, c.status, c.reply)
		}
	}
}
