package input

import "regexp"

var (
	// The password of a URL ends at its last @, since one that was not escaped may hold any character.
	passwordInURL = regexp.MustCompile(`(://[^\s:/@"]*:)\S*@`)
	namedSecret   = regexp.MustCompile(`(?i)((?:token|password|key|secret|authorization)(?:[:=]|:\\? ))(?:\\.|[^"])+`)
)

// WithoutSecrets masks, in some text that a user typed or in its quotation, a URL's password and whatever
// follows a word such as "token:". A typing error can put a secret where it is quoted as a bad value.
func WithoutSecrets(text string) string {
	return namedSecret.ReplaceAllString(passwordInURL.ReplaceAllString(text, "${1}[secret]@"), "${1}[secret]")
}
