package liquid

import (
	"slices"
	"strings"
	"testing"
)

// Each of problemCases has one problem. «» surround its place, and ‸ stands at
// its related place. fixed is the text after its fix, if it has one.
var problemCases = []struct{ text, kind, fixed, message, hint string }{
	{"{% if a «&&» b %}{% endif %}", "strict", "",
		"`&&` is not Liquid; the lax parser reads this as `{% if a %}`", "Write `and`: `{% if a and b %}`."},
	{"{% if a«||»b && c %}{% endif %}", "strict", "",
		"`||` is not Liquid; the lax parser reads this as `{% if a %}`", "Write `or`: `{% if a or b and c %}`."},
	{"{% if a «AND» b %}{% endif %}", "strict", "",
		"`AND` is not Liquid; the lax parser reads this as `{% if a %}`", "Write `and`: `{% if a and b %}`."},
	{"{% if a «=» 1 %}{% endif %}", "strict", "",
		"`=` is not a comparison; the lax parser takes `=` for an operator, and renders an error", "Write `==`: `{% if a == 1 %}`."},
	{"{% if a «===» 1 %}{% endif %}", "strict", "",
		"`===` is not a comparison; the lax parser takes `===` for an operator, and renders an error", "Write `==`: `{% if a == 1 %}`."},
	{"{% if «not» a %}{% endif %}", "strict", "",
		"Liquid has no `not`; the lax parser takes `a` for an operator, and renders an error", "Use `unless`, or compare with `!=`."},
	{"{% if «!»a %}{% endif %}", "strict", "",
		"Liquid has no `!`; the lax parser reads this as `{% if a %}`", "Use `unless`, or compare with `!=`."},
	{"{% if a «is» b %}{% endif %}", "strict", "",
		"`is` is not an operator; the lax parser takes `is` for an operator, and renders an error", "Compare with `==`, `!=`, `<`, `>`, `<=`, `>=` or `contains`, and join with `and` or `or`."},
	{"{% if a «| size» > 1 %}{% endif %}", "strict", "",
		"a filter cannot be used in `if`; the lax parser reads this as `{% if a %}`", "Assign the filtered value to a variable first."},
	{"{% if «(»a or b) and c %}{% endif %}", "strict", "",
		"parentheses can only make a range, as in `(1..5)`; the lax parser reads this as `{% if a or b and c %}`", "Liquid cannot group with parentheses. Nest `if` tags, or assign the inner part first."},
	{"{% if«(»a == b) %}{% endif %}", "strict", "{% if a == b %}{% endif %}",
		"parentheses can only make a range, as in `(1..5)`; the lax parser reads this as `{% if a == b %}`", "Remove them: `{% if a == b %}`."},
	{"{% if «(»a == 1) %}{% endif %}", "strict", "",
		"parentheses can only make a range, as in `(1..5)`; the lax parser reads this as `{% if a == self['1'] %}`", "Remove them: `{% if a == 1 %}`."},
	{"{% if a «==» %}{% endif %}", "strict", "",
		"a value is missing after `==`; the lax parser reads this as `{% if a == nil %}`", "The form is `{% if a == b %}`."},
	{"{% if a «and» %}{% endif %}", "syntax", "",
		"a value is missing after `and`", "The form is `{% if a == b %}`."},
	{"{% «if» %}{% endif %}", "syntax", "",
		"`if` needs a condition", "The form is `{% if a == b %}`."},
	{"{% if «{{ a }}» %}{% endif %}", "strict", "",
		"`{{ }}` cannot be used inside a tag; the lax parser takes `a` for an operator, and renders an error", "Write the value without braces: `{% if a %}`."},
	{"{% assign a = «{{b}}» %}", "strict", "{% assign a = b %}",
		"`{{ }}` cannot be used inside a tag; the lax parser reads this as `{% assign a = b %}`", "Write the value without braces: `{% assign a = b %}`."},
	{"{% assign on = a «==» b %}", "strict", "",
		"a condition cannot be used in `assign`; the lax parser reads this as `{% assign on = a %}`", "Test it with `if`."},
	{"{% assign a = b «||» c %}", "strict", "",
		"`||` is not Liquid; the lax parser reads this as `{% assign a = b | c %}`", "Write one `|` before a filter. For a fallback, use the `default` filter."},
	{"{% assign a = b «+» 1 %}", "strict", "",
		"Liquid has no `+` operator; the lax parser reads this as `{% assign a = b %}`", "Use the `plus` filter, in an output or an `assign`."},
	{"{% assign a = b «?» 1 : 2 %}", "strict", "",
		"Liquid has no `? :` operator; the lax parser reads this as `{% assign a = b %}`", "Use `if` and `else`."},
	{"{% assign a = «[»1, 2] %}", "strict", "",
		"Liquid has no list literal; the lax parser reads this as `{% assign a = self['1'] %}`", "Split a string, as in `'a,b' | split: ','`."},
	{"{% assign «a.b» = 1 %}", "strict", "",
		"`a.b` cannot be a variable's name; only the lax parser accepts this", "Start a name with a letter or `_`, and use only letters, digits, `_` and `-`."},
	{"{% assign «a?» = 1 %}", "syntax", "",
		"`a?` cannot be a variable's name", "Start a name with a letter or `_`, and use only letters, digits, `_` and `-`."},
	{"{% assign «a» %}", "syntax", "",
		"`=` is missing after `a`", "The form is `{% assign name = value %}`."},
	{"{% assign «a» b = 1 %}", "ignored", "",
		"Liquid ignores `a` and assigns to `b`", "Write one name before the `=`."},
	{"{% assign a = 1«;» %}", "strict", "",
		"unexpected `;`; the lax parser reads this as `{% assign a = self['1'] %}`", "Write `{% assign a = 1 %}`."},
	{"{% assign a = «'b» %}", "strict", "",
		"this string is never closed; the lax parser reads this as `{% assign a = b %}`", "End it with `'`. Liquid strings have no escapes, so a string cannot contain its own quote character or the tag's closing delimiter."},
	{"{% assign a = «“»b” %}", "strict", "",
		"the character “ is not a quote; the lax parser reads this as `{% assign a = b %}`", "Use `'` or `\"`."},
	{"{% assign a = 1 «#» one %}", "strict", "",
		"a comment cannot follow other markup; the lax parser reads this as `{% assign a = 1 %}`", "Put it in a tag or on a line of its own."},
	{"{% capture «'a'» %}{% endcapture %}", "strict", "{% capture a %}{% endcapture %}",
		"a variable's name takes no quotes; the lax parser reads this as `{% capture a %}`", "Remove them: `{% capture a %}`."},
	{"{% capture «a.b» %}{% endcapture %}", "strict", "",
		"`a.b` cannot be a variable's name; only the lax parser accepts this", "Start a name with a letter or `_`, and use only letters, digits, `_` and `-`."},
	{"{% «increment» %}", "strict", "",
		"`increment` needs a variable's name; only the lax parser accepts this", "The form is `{% increment name %}`."},
	{"{{ a«.» }}", "strict", "{{ a }}",
		"a property's name is missing after `.`; the lax parser reads this as `{{ a }}`", "Write `{{ a }}`."},
	{"{{ a.«0» }}", "strict", "",
		"a property's name cannot start with a digit; the lax parser reads this as `{{ a['0'] }}`", "Use brackets: `{{ a[0] }}`."},
	{"{{ a.«[»0] }}", "strict", "{{ a[0] }}",
		"no `.` comes before `[`; the lax parser reads this as `{{ a[0] }}`", "Remove it: `{{ a[0] }}`."},
	{"{{ «[»key] }}", "strict", "{{ self[key] }}",
		"a variable cannot start with `[`; the lax parser reads this as `{{ self[key] }}`", "Put `self` before it: `{{ self[key] }}`."},
	{"{{ «10px» }}", "strict", "",
		"`10px` is neither a number nor a name; the lax parser reads this as `{{ self['10px'] }}`", "Put text in quotes. Start a name with a letter or `_`, and use only letters, digits, `_` and `-`."},
	{"{{ a «b» }}", "strict", "",
		"unexpected `b`; the lax parser reads this as `{{ a }}`", "The form is `{{ value | filter: argument }}`."},
	{"{{ a «|» }}", "strict", "{{ a }}",
		"a filter's name is missing after `|`; the lax parser reads this as `{{ a }}`", "Write `{{ a }}`."},
	{"{{ a «||» upcase }}", "strict", "",
		"`||` is not Liquid; the lax parser reads this as `{{ a | upcase }}`", "Write one `|` before a filter. For a fallback, use the `default` filter."},
	{"{{ a | append «'b'» }}", "strict", "",
		"`:` is missing after `append`; the lax parser reads this as `{{ a | append }}`", "Add it: `{{ a | append: 'b' }}`."},
	{"{{ a | append«,» 'b' }}", "strict", "{{ a | append: 'b' }}",
		"a filter's name is followed by `:`, not `,`; the lax parser reads this as `{{ a | append: 'b' }}`", "Use a colon: `{{ a | append: 'b' }}`."},
	{"{{ a | replace: 'b' «'c'» }}", "strict", "",
		"`,` or `|` is missing before `'c'`; the lax parser reads this as `{{ a | replace: 'b' }}`", "Put `,` before an argument, and `|` before a filter."},
	{"{{ a | date: '%Y'«:» 1 }}", "strict", "{{ a | date: '%Y', 1 }}",
		"a filter's arguments are separated by `,`, not `:`; the lax parser reads this as `{{ a | date: '%Y', 1 }}`", "Use a comma: `{{ a | date: '%Y', 1 }}`."},
	{"{{ a«\u00a0»| upcase }}", "strict", "{{ a | upcase }}",
		"there is an invisible character here that is not an ordinary space; the lax parser reads this as `{{ a | upcase }}`", "Replace it with a space: `{{ a | upcase }}`."},
	{"{{ a-«;»}}", "strict", "",
		"unexpected `;`; the lax parser reads this as `{{ a- }}`", "Write `{{ a- }}`."},
	{"«{{» a\n<b>{{ c }}", "strict", "",
		"this output is not closed before the next `{{`; the lax parser reads this as `{{ a }}`", "Close it with `}}`. Inside an output, write a variable without braces."},
	{"{{ («true»..3) }}", "syntax", "",
		"a range cannot start or end with `true`", "Use whole numbers or variables, as in `(1..5)`."},
	{"{% for «a» %}{% endfor %}", "syntax", "",
		"`in` is missing after `a`", "The form is `{% for item in list limit: 3 %}`."},
	{"{% for a in (1 .. 3)«,» %}{% endfor %}", "strict", "",
		"an option is missing after `,`; the lax parser reads this as `{% for a in self['1'] %}`", "Write `{% for a in (1 .. 3) %}`."},
	{"{% for a in b, «reversed» %}{% endfor %}", "strict", "",
		"`reversed` must come right after the list; the lax parser reads this as `{% for a in b %}`", "Write it before `limit` and `offset`, without a comma."},
	{"{% for a in b «step»: 2 %}{% endfor %}", "strict", "",
		"`for` has no option `step`; the lax parser reads this as `{% for a in b %}`", "Use `reversed`, `limit` or `offset`."},
	{"{% tablerow a in b «rows»: 2 %}{% endtablerow %}", "strict", "",
		"`tablerow` has no option `rows`; the lax parser reads this as `{% tablerow a in b %}`", "Use `cols`, `limit`, `offset` or `range`."},
	{"{% case a %}{% when 1 «||» 2 %}{% endcase %}", "strict", "",
		"`||` is not Liquid; the lax parser reads this as `{% when 1 %}`", "Write `or`: `{% when 1 or 2 %}`."},
	{"{% cycle 'a' «'b'» %}", "strict", "",
		"unexpected `'b'`; the lax parser reads this as `{% cycle 'a' %}`", "The form is `{% cycle 'a', 'b' %}`."},
	{"{% render 'x', a: b «| upcase» %}", "strict", "",
		"a filter cannot be used in `render`; the lax parser reads this as `{% render 'x', a: b %}`", "Assign the filtered value to a variable first."},
	{"{% render 'x' «with» size: 2 %}", "strict", "{% render 'x', size: 2 %}",
		"`with` cannot come before named arguments; the lax parser reads this as `{% render 'x' with size, size: 2 %}`", "Use a comma: `{% render 'x', size: 2 %}`."},
	{"{% render 'size' «with» size: 2 %}", "strict", "",
		"`with` cannot come before named arguments; the lax parser reads this as `{% render 'size' with size, size: 2 %}`", "Use a comma: `{% render 'size', size: 2 %}`."},
	{"{% include 'x' «with» size: 2 %}", "strict", "",
		"`with` cannot come before named arguments; the lax parser reads this as `{% include 'x' with size, size: 2 %}`", "Use a comma: `{% include 'x', size: 2 %}`."},
	{"{% include 'x', «with» size: 2 %}", "strict", "{% include 'x', size: 2 %}",
		"`with` cannot come before named arguments; the lax parser reads this as `{% include 'x', size: 2 %}`", "Remove it: `{% include 'x', size: 2 %}`."},
	{"{% render 'x', «with» a %}", "strict", "",
		"`with` must come right after the snippet's name; the lax parser reads this as `{% render 'x' %}`", "Remove the comma: `{% render 'x' with a %}`."},
	{"{% render 'x', «a» %}", "strict", "",
		"the argument `a` needs a name and a value; the lax parser reads this as `{% render 'x' %}`", "The form is `{% render 'snippet', name: value %}`."},
	{"{% render 'x', a «=» 1 %}", "strict", "",
		"an argument's name is followed by `:`, not `=`; the lax parser reads this as `{% render 'x' %}`", "Use a colon: `{% render 'x', a: 1 %}`."},
	{"{% render 'x',«,» a: 1 %}", "strict", "{% render 'x', a: 1 %}",
		"unexpected `,`; the lax parser reads this as `{% render 'x', a: 1 %}`", "Write `{% render 'x', a: 1 %}`."},
	{"«{%» render 'x', a: 1\n<p>{% assign b = 2 %}", "strict", "",
		"this tag is not closed before the next `{%`; the lax parser reads this as `{% render 'x', a: 1 %}`", "Close it with `%}`. A tag cannot be inside another."},
	{"{% «render» %}", "syntax", "",
		"`render` needs a snippet's name in quotes", "The form is `{% render 'snippet', name: value %}`."},
	{"{% render «1» %}", "syntax", "",
		"expected a snippet's name in quotes, not `1`", "The form is `{% render 'snippet', name: value %}`."},
	{"{% render block «| a» %}", "malformed", "",
		"a filter cannot be used in `render`", "Assign the filtered value to a variable first."},
	{"{% «iff» a %}", "syntax", "",
		"unknown tag `iff`", "Did you mean `if`?"},
	{"{% «iff» a %}{% else %}{% endif %}", "syntax", "",
		"unknown tag `iff`", "Did you mean `if`?"},
	{"{% if a %}{% «elseif» b %}{% endif %}", "syntax", "",
		"unknown tag `elseif`", "Did you mean `elsif`?"},
	{"{% «widget» %}{% else %}{% endwidget %}", "syntax", "",
		"unknown tag `widget`", "Remove it. To output a value, write `{{ value }}`."},
	{"{% «shema» %}{{ }{% endschema %}", "syntax", "",
		"unknown tag `shema`", "Did you mean `schema`?"},
	{"«{% 'a' %}»", "syntax", "",
		"this tag has no name", "Start it with a tag's name. To output a value, write `{{ value }}`."},
	{"{% liquid\n«assgn» a = 1 %}", "syntax", "",
		"unknown tag `assgn`", "Did you mean `assign`?"},
	{"{% liquid\nassign a = b\n  «| upcase»\n%}", "syntax", "",
		"this line of a `liquid` tag does not start with a tag's name", "Write each tag on one line, without delimiters. Start a comment with `#`."},
	{"«{% if a %}»", "syntax, unpaired", "",
		"this `if` is never closed", "Add `{% endif %}`."},
	{"‸{% if a %}«{% endfor %}»", "syntax, unpaired", "",
		"`endfor` cannot close `if`", "Write `{% endif %}`."},
	{"‸{% if a %}«{% end %}»", "syntax, unpaired", "",
		"`end` cannot close `if`", "Write `{% endif %}`."},
	{"{% if a %}‸{% unless b %}«{% endif %}»{% else %}{% endif %}", "syntax, unpaired", "",
		"`endif` cannot close `unless`", "Write `{% endunless %}`."},
	{"{% if a %}«{% for b in c %}»‸{% endif %}", "syntax, unpaired", "",
		"this `for` is not closed before `endif`", "Add `{% endfor %}`."},
	{"{% if a %}«{% for b in c %}»‸{% endif %}{% endfor %}", "syntax, unpaired", "",
		"this `for` is not closed before `endif`", "Move its `endfor` before the `endif`."},
	{"{% if a %}«{% endunless %}»{% endif %}", "syntax, unpaired", "",
		"this `endunless` closes no `unless`", "Remove it, or add the `unless` tag."},
	{"{% if a %}\n  «{% if b %}»\n‸{% endif %}", "syntax, unpaired", "",
		"this `if` is not closed before `endif`", "Add `{% endif %}`."},
	{"{% if a %}\n  «{% endif %}»\n{% endif %}", "syntax, unpaired", "",
		"this `endif` closes no `if`", "Remove it, or add the `if` tag."},
	{"«{% else %}»{% elsif a %}{% endif %}", "syntax", "",
		"this `else` is outside any `if`, `unless`, `case` or `for`", "Remove it, or add the opening tag."},
	{"{% case a %}{% when 1 %}«{% if b %}»‸{% when 2 %}{% endcase %}", "syntax, unpaired", "",
		"this `if` is not closed before `when`", "Add `{% endif %}`."},
	{"‸{% if a %}«{% when 1 %}»{% endif %}", "syntax", "",
		"`if` cannot have `when`", "Put it directly inside `case`."},
	{"‸{% for a in b %}{% else %}«{% else %}»{% endfor %}", "syntax", "",
		"this `for` already has an `else`", "Remove one of them."},
	{"‸{% for a in b %}{% else %}«{% else %}»", "ignored", "",
		"Liquid takes this second `else` for the end of the `for`", "Write `{% endfor %}`."},
	{"{% case a %}{% else «b» %}{% endcase %}", "syntax", "",
		"the `else` of a `case` takes no arguments", "Remove them, or write `when`."},
	{"{% section 'a' %}«{% endsection %}»", "syntax, unpaired", "",
		"unknown tag `endsection`", "Remove it: `section` has no end tag."},
	{"{% liquid «if a »%}{% endif %}", "syntax, unpaired", "",
		"this `if` is never closed", "Add an `endif` line in the same `liquid` tag."},
	{"{% if a %}{% liquid «endif »%}", "syntax, unpaired", "",
		"this `endif` closes no `if`", "Remove it, or add the `if` tag. A line of a `liquid` tag cannot belong to a tag outside it."},
	{"{% liquid liquid «if a»\nendif %}", "syntax, unpaired", "",
		"this `if` is never closed", "Remove the `liquid` before it, which ends with this line."},
	{"«{%» if a\n<p>{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"{% if a %}«{%» if b\n<p>{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"«{%» if a }}{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"{% if a %}«{{» b }{% endif %}", "syntax", "",
		"`{{` is not closed by `}}`", "End the output with `}}`. A `}` or `{%` before that breaks it, even inside quotes."},
	{"«{%» liquid\nassign a = 1\n<p>{% if a %}{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"{% if a %}«{% raw %}»{% endif %}", "syntax", "",
		"this `raw` is never closed", "Add `{% endraw %}`."},
	{"{% raw «a» %}{% endraw %}", "syntax", "",
		"`raw` takes no arguments", "The form is `{% raw %}`."},
	{"«{% comment %}»{{ {% endcomment %}", "syntax", "",
		"this `comment` is never closed", "Add `{% endcomment %}`. Comments nest, and an unfinished `{{` or `{%` inside one hides the next tag."},
	{"{% comment %}«{% raw %}»{% endcomment %}", "syntax", "",
		"this `raw` is never closed", "Add `{% endraw %}`."},
	{"‸{% doc %}«{% doc %}»{% enddoc %}{% enddoc %}", "syntax", "",
		"this `doc` is inside another `doc`", "Remove this tag, or close the earlier one with `{% enddoc %}`."},
	{"{% # a\n «b» %}", "syntax", "",
		"a line of this inline comment does not start with `#`", "Start every line with `#`, or use `{% comment %}`."},
	{"{% liquid\n«comment»\ncomment on this\nendcomment\n%}", "syntax", "",
		"this `comment` is never closed", "Add an `endcomment` line in the same `liquid` tag."},
	{"{% liquid\ncomment\n«raw silk»\nendcomment\n%}", "syntax", "",
		"this `raw` is never closed", "Reword this line: Liquid takes `raw` at the start of a line for a tag, even in a comment."},
	{"{% liquid\n«raw»\nendraw\n%}", "syntax", "",
		"`raw` cannot be closed inside a `liquid` tag", "Move it out of the `liquid` tag."},
	{"{% if a %}{% else «if b» %}{% else %}{% endif %}", "ignored", "",
		"`else if` is read as a plain `else`, without its condition", "Write `{% elsif b %}`."},
	{"{% if a %}{% else «b» %}{% endif %}", "ignored", "",
		"Liquid ignores `b` after `else`", "Remove it, or write `elsif` to test a condition."},
	{"{% if a %}‸{% else %}«{% elsif b %}»{% endif %}", "ignored", "",
		"this `elsif` never runs, because it follows an `else`", "Remove it, or put the `else` last."},
	{"{% if a %}{% endif «a» %}", "ignored", "{% if a %}{% endif %}",
		"Liquid ignores `a` after `endif`", "Remove it."},
	{"{% break «2» %}", "ignored", "",
		"Liquid ignores `2` after `break`", "Remove it."},
	{"{% case a %} «b» {% when 1 %}{% endcase %}", "ignored", "",
		"Liquid ignores anything between `case` and its first `when`", "Move it before the `case` or into a `when`."},
	{"{% «form» %}{% endform %}", "malformed", "",
		"`form` needs a value", "The form is `{% form 'type', object, name: value %}`."},
	{"{% form 'product', a, «b» %}{% endform %}", "malformed", "",
		"the argument `b` has no name", "The form is `{% form 'type', object, name: value %}`."},
	{"{% form 'product', id: a «| upcase» %}{% endform %}", "malformed", "",
		"a filter cannot be used in `form`", "Assign the filtered value to a variable first."},
	{"«{% form 'product' %}»", "syntax, unpaired", "",
		"this `form` is never closed", "Add `{% endform %}`."},
	{"{% paginate «a» %}{% endpaginate %}", "malformed", "",
		"`by` is missing after `a`", "The form is `{% paginate list by 12 %}`."},
	{"{% layout 'a' «b» %}", "malformed", "",
		"unexpected `b`", "The form is `{% layout 'name' %}`."},
	{"{% section «a» %}", "malformed", "",
		"`section` needs a name in quotes", "The form is `{% section 'name' %}`."},
	{"{% sections 'a'«,» b: 1 %}", "malformed", "",
		"unexpected `,`", "The form is `{% sections 'name' %}`."},
	{"{% content_for «'blokcs'» %}", "malformed", "",
		"`content_for` takes `'blocks'` or `'block'`", "The form is `{% content_for 'block', type: 'name', id: 'id' %}`."},
	{"{% content_for «'block', type: 'a'» %}", "malformed", "",
		"`content_for 'block'` needs `id`", "The form is `{% content_for 'block', type: 'name', id: 'id' %}`."},
	{"{% content_for 'block', type: «a», id: 'b' %}", "malformed", "",
		"the `type` of a static block must be in quotes", "The form is `{% content_for 'block', type: 'name', id: 'id' %}`."},
	{"{% content_for 'blocks', closest.product: a, «closest.page: b» %}", "malformed", "",
		"`content_for` takes only one `closest` argument", "Remove one of them."},
	{"‸{% content_for 'blocks' %}«{% content_for 'blocks' %}»", "malformed", "",
		"a file may have only one `content_for 'blocks'`, even in different branches", "Capture it once, and output the variable where it is needed."},
	{"«{% block 'a' %}»", "malformed, unpaired", "",
		"this `block` is never closed", "Add `{% endblock %}`."},
	{"{% partial «a» %}{% endpartial %}", "malformed", "",
		"`partial` needs a name in quotes", "The form is `{% partial 'name' %}`."},
	{"{% style «a» %}{% endstyle %}", "malformed", "",
		"unexpected `a`", "The form is `{% style %}`."},
	{"{% if a >=«.»b %}{% endif %}", "strict", "",
		"expected a value, not `.`; the lax parser reads this as `{% if a >= b %}`", "Write `{% if a >=b %}`."},
	{"{{«|»}}", "strict", "",
		"expected a value, not `|`; the lax parser reads this as `{{ nil }}`", "Write `{{ }}`."},
	{"«{%» liquid\nSome text\n<p>{% if a %}{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"«{% comment %}»{% endcomment ", "syntax", "",
		"this `comment` is never closed", "Add `{% endcomment %}`. Comments nest, and an unfinished `{{` or `{%` inside one hides the next tag."},
	{"{% if a %}{% «ednif» %}", "syntax", "",
		"unknown tag `ednif`", "Did you mean `endif`?"},
	{"{% if a %}«{%» # b\n<p>{% endif %}", "syntax", "",
		"`{%` is never closed", "End the tag with `%}`."},
	{"«{%» case a\n{% when 1 %}b{% when 2 %}{% endcase %}", "strict", "",
		"this tag is not closed before the next `{%`; the lax parser reads this as `{% case a %}`", "Close it with `%}`. A tag cannot be inside another."},
	{"{% for a in b %}{% else %}«{% endif %}»{% else %}{% endfor %}", "syntax, unpaired", "",
		"this `endif` closes no `if`", "Remove it, or add the `if` tag."},
	{"«{% elsif a %}»{% if b %}{% else %}{% endif %}{% else %}{% endif %}", "syntax", "",
		"this `elsif` is outside any `if` or `unless`", "Remove it, or add the opening tag."},
	{"{% cycle nil, 1,«,» %}", "strict", "",
		"expected a value, not `,`; the lax parser reads this as `{% cycle 1 %}`", "Write `{% cycle nil, 1, %}`."},
	{"{% include 'x' with «;» nil %}", "strict", "",
		"expected a value, not `;`; the lax parser reads this as `{% include 'x' with nil %}`", "Write `{% include 'x' with nil %}`."},
	{"{% for a in b offset: continue«;» %}{% endfor %}", "strict", "",
		"unexpected `;`; the lax parser reads this as `{% for a in b offset: self['continue'] %}`", "Write `{% for a in b offset: continue %}`."},
	{"{{«;»-1}}", "strict", "",
		"expected a value, not `;`; the lax parser reads this as `{{ self['-1'] }}`", "Write `{{ -1 }}`."},
	{"{% render 'card', product: product, show_vendor: true, show_rating: true, lazy_load: true, heading: 'A long one', width: 100 «| times»: 2, height: 300 %}", "strict", "",
		"a filter cannot be used in `render`; the lax parser reads this as `…rue, show_rating: true, lazy_load: true, heading: 'A long one', width: 100, times: 2, height: 300 %}`", "Assign the filtered value to a variable first."},
}

func TestProblems(t *testing.T) {
	for _, want := range problemCases {
		text := unmark(want.text)
		problems := checkFile(t, text).Problems
		if len(problems) != 1 {
			t.Errorf("%q has %+v", text, problems)
			continue
		}
		p, got := problems[0], want
		marks := []Edit{insert(p.Start, "«"), insert(p.End, "»")}
		if p.Related != nil {
			marks = append(marks, insert(p.Related.Start, "‸"))
		}
		got.text, got.kind, got.fixed, got.message, got.hint = Apply(text, marks), p.Kind.String(), "", p.Message, p.Hint
		if p.Unpaired {
			got.kind += ", unpaired"
		}
		if p.Fix != nil {
			got.fixed = Apply(text, p.Fix)
		}
		if got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func kinds(text string) (all []Kind) {
	for _, p := range Parse(text).Problems {
		all = append(all, p.Kind)
	}
	return all
}

func TestEveryMistakeIsFoundInOrder(t *testing.T) {
	const text = "{% unless a %}{% iff a %}\n{% for x %}{% endfor %}\n{% if a && b %}{% else if c %}{% endif %}{% section a %}{{ a }"
	if got, want := kinds(text), []Kind{Syntax, Syntax, Syntax, Strict, Ignored, Malformed, Syntax}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestValidOddities(t *testing.T) {
	for _, text := range []string{
		sample,
		"{{}}{{-}}{% echo %}{% assign a = %}{% liquid %}",
		"{{ a.contains }}{{ a . b [ 0 ] }}{{ a-b? }}{{ self['a b'] }}{{ true.size }}",
		"{{ a | f: }}{{ a | f: 1, | g: k: 1, data-k : 2 }}",
		"{{ (1..(2..3)) }}{{ (1..((1..2)..3)) }}{{ (true..a) }}{{ (nil..'3') }}{{ (1.5..-2) }}",
		"{% if and %}{% elsif a<>b or a<=1 %}{% endif %}",
		"{% for a in(1..2) reversed, limit:1 offset: continue %}{% endfor %}",
		"{% tablerow a in b, cols: 2 range: 1, %}{% endtablerow %}",
		"{% cycle a: 1, 2, %}{% case a %}{% # b %} {% else %}{% when 1 or 2, 3 %}{% endcase %}",
		"{% render 'a' as b, c: 1 d: 2, %}{% render block %}{% include a.b for c %}",
		"{% assign a = '{% b' %}{% # {% if %}{% liquid\n# {% if\n%}{% comment a %}{% endcomment a %}",
		"{% form kind, a.b, id: 'c' data-d: 1, %}{% endform %}{% paginate a by b, window_size: 2 %}{% endpaginate %}",
		"{% block 'a', block.settings.b: [1, 'c'], d: [] %}{% partial 'e' %}{% endpartial %}{% endblock %}",
		"{% layout none %}{% section 'a', b: 1 %}{% stylesheet 'scss' %}{% endstylesheet %}",
	} {
		if problems := checkFile(t, text).Problems; problems != nil {
			t.Errorf("%q has %+v", text, problems)
		}
		// Recovering from a mistake elsewhere finds no more.
		if problems := Parse("{% 1 %}" + text).Problems; len(problems) != 1 {
			t.Errorf("after a mistake, %q has %+v", text, problems)
		}
	}
}

// Shopify's own parser gave these verdicts.
func TestWhatTheLaxParserAccepts(t *testing.T) {
	for text, want := range map[string]Kind{
		"{% if a and and and %}{% endif %}":        Syntax,
		"{% if ; and or %}{% endif %}":             Strict,
		"{% if a or | %}{% endif %}":               Syntax,
		"{% if a oré %}{% endif %}":                Strict,
		"{% if a or-b %}{% endif %}":               Strict,
		"{% if a ; (true..1) %}{% endif %}":        Strict,
		"{% if a == (true..1) %}{% endif %}":       Syntax,
		"{{ (true..;) }}":                          Strict,
		"{{ (true .. 1) }}":                        Strict,
		"{{ a[((1..2)..3)] }}":                     Syntax,
		"{% for 1 in a %}{% endfor %}":             Strict,
		"{% for a.b in c %}{% endfor %}":           Syntax,
		"{% tablerow a.b in c %}{% endtablerow %}": Strict,
		"{% cycle , a %}":                          Syntax,
		"{% case | %}{% endcase %}":                Syntax,
		"{% capture (a %}{% endcapture %}":         Strict,
		"{% capture * %}{% endcapture %}":          Syntax,
		"{% assign contains = 1 %}":                Strict,
		"{% render 1 'a' %}":                       Strict,
		"{% render nil %}":                         Syntax,
		"{% include , %}":                          Syntax,
		"{% case a %}{% when , %}{% endcase %}":    Syntax,
	} {
		if got := kinds(text); !slices.Equal(got, []Kind{want}) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestFixNamesTheVariableThatItUnbinds(t *testing.T) {
	for text, want := range map[string]string{"{% render '@/ui/card' with a: 1 %}": "card", "{% render 'card', with a: 1 %}": ""} {
		if p := Parse(text).Problems[0]; p.Fix == nil || p.Unbinds != want {
			t.Errorf("%s: got %+v", text, p)
		}
	}
}

func TestNestingLimits(t *testing.T) {
	nest := func(open, inner, end string, depth int) string {
		return strings.Repeat(open, depth) + inner + strings.Repeat(end, depth)
	}
	for _, c := range []struct{ text, want string }{
		{nest("{% if a %}", "{% raw %}{% endraw %}", "{% endif %}", MaxDepth), ""},
		{nest("{% if a %}", "{% comment %}{% endcomment %}", "{% endif %}", MaxDepth), "tags are nested more than 100 deep"},
		{nest("{% if a %}", "", "{% endif %}", MaxDepth+1), "tags are nested more than 100 deep"},
		{nest("{% if a %}", "", "", 3*MaxDepth), "tags are nested more than 100 deep"},
		{"{{ " + nest("a[", "1", "]", MaxDepth) + " }}", ""},
		{"{{ " + nest("a[", "1", "]", MaxDepth+1) + " }}", "brackets are nested more than 100 deep"},
		{"{{ ;" + nest("a[", "1", "]", MaxDepth+1) + " }}", "expected a value, not `;`"},
	} {
		var got string
		for _, p := range checkFile(t, c.text).Problems {
			got += p.Message
		}
		if got != c.want {
			t.Errorf("%.40s: got %q, want %q", c.text, got, c.want)
		}
	}
}
