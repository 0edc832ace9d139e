// Package console is the web page at a coordinator's root. It holds no data and
// no secret: the browser does everything through the API, as any client would.
package console

import (
	"embed"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/report"
)

//go:embed assets
var assets embed.FS

// policy is the Content-Security-Policy. It allows inline styles for the bars and the line colours of a report.
const policy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; " +
	"img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Handler serves the page, its script and its style sheet.
func Handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", text("text/html", report.Bundle(assets, "assets/index.html")))
	mux.Handle("GET /console.css", text("text/css", report.Style()+report.Bundle(assets, "assets/*.css")))
	mux.Handle("GET /console.js", text("text/javascript", report.Script()+report.Bundle(assets, "assets/*.js")+"startConsole("+catalogues()+");\n"))
	return mux
}

// catalogues returns, as a JavaScript object by language, the messages that the scripts say.
func catalogues() string {
	sections := append([]string{"console", "desk", "overview"}, report.ScriptSections...)
	var each []string
	for _, l := range language.All() {
		each = append(each, fmt.Sprintf("%q: %s", l, l.JSON(sections...)))
	}
	return "{" + strings.Join(each, ", ") + "}"
}

func text(contentType, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType+"; charset=utf-8")
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-cache") // an upgrade changes all three at once
		_, _ = io.WriteString(w, body)
	}
}
