// Command service scores loan applications over HTTP, with code that fuzzpe
// compile generated from a policy:
//
//	go run ./examples/service
//	curl localhost:8080/score -d '{"income": 2500, "debt": 900, "years": 2, "security": "car"}'
package main

import (
	"encoding/json"
	"flag"
	"log"
	"net/http"
	"time"

	"github.com/fuzzpe/fuzzpe/examples/service/credit"
)

const maxRequestBytes = 1 << 16

func main() {
	address := flag.String("listen", "localhost:8080", "the `address` to listen on")
	flag.Parse()
	server := &http.Server{Addr: *address, Handler: routes(), ReadTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}

func routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /score", score)
	return mux
}

func score(w http.ResponseWriter, r *http.Request) {
	var application credit.ScoreIn
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&application); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	degree, err := credit.ScoreDegree(r.Context(), application)
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(map[string]float64{"degree": degree}); err != nil {
		log.Print(err)
	}
}
