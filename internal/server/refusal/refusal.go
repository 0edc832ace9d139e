// Package refusal is the errors with which the server turns a request down.
package refusal

import (
	"errors"
	"fmt"

	"github.com/archipel/archipel/internal/language"
)

// The kinds of refusal, for errors.Is. A fault in a user's file is an input.Error instead.
var (
	ErrInvalid     = errors.New("invalid")
	ErrUnknown     = errors.New("unknown")
	ErrBusy        = errors.New("busy")
	ErrConflict    = errors.New("conflict")
	ErrUnavailable = errors.New("unavailable")
)

type refusal struct {
	kind error
	text language.Text
}

func (r refusal) Error() string { return r.text.In(language.English) }
func (r refusal) Unwrap() error { return r.kind }

// Errorf returns a refusal in English, for a program or its author.
func Errorf(kind error, format string, args ...any) error {
	return refusal{kind, language.Text{language.English: fmt.Sprintf(format, args...)}}
}

// Say returns a refusal from the message catalogue, for a dispatcher.
func Say(kind error, key string, pairs ...string) error {
	return Of(kind, language.Each(func(l language.Language) string { return l.Say(key, pairs...) }))
}

// Of returns a refusal with a text.
func Of(kind error, text language.Text) error { return refusal{kind, text} }

// In returns any error's text in a language, or in English if it has no other.
func In(err error, l language.Language) string {
	if r, ok := errors.AsType[refusal](err); ok {
		return r.text.In(l)
	}
	return err.Error()
}
