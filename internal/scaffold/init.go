package scaffold

import (
	"cmp"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/tree"
)

// InitOptions are the Base's options. The tags make flags of them.
type InitOptions struct {
	Name    string `placeholder:"TEXT" help:"The theme's name; the default is the folder's."`
	Git     bool   `help:"Run git init afterwards."`
	Install bool   `help:"Install the packages afterwards. Implies --add-scripts."`

	Project *project.Project `kong:"-"`
	src     string
}

// maxThemeName is the longest name that Shopify takes for a theme.
const maxThemeName = 50

func prepare(project *tree.Tree, o InitOptions) (InitOptions, error) {
	if utf8.RuneCountInString(o.Name) > maxThemeName || !utf8.ValidString(o.Name) {
		return o, diag.Fail(diag.Errorf(diag.BadOption, "--name must be text of at most %d characters", maxThemeName).Fix("Choose a shorter name.").In(""))
	}
	folder := []rune(filepath.Base(o.Project.Root))
	o.Name = cmp.Or(strings.TrimSpace(o.Name), strings.TrimSpace(string(folder[:min(len(folder), maxThemeName)])), "Theme")
	o.src = project.Layers()[0].Src
	return o, nil
}

// none is the Addons of a Block that takes none.
type none = struct{}

// blocks lets the Blocks address each other.
type blocks struct {
	theme                     preset.Block[InitOptions, themeAddons]
	starter                   preset.Block[InitOptions, starterAddons]
	config                    preset.Block[InitOptions, configAddons]
	sass, tailwind            preset.Block[InitOptions, none]
	types, gitignore          preset.Block[InitOptions, none]
	vscode                    preset.Block[InitOptions, none]
	tests                     preset.Block[InitOptions, testAddons]
	tsconfig                  preset.Block[InitOptions, tsconfigAddons]
	shopifyignore, attributes preset.Block[InitOptions, lineAddons]
	themeCheck, prettier      preset.Block[InitOptions, lineAddons]
	scripts                   preset.Block[InitOptions, packageAddons]
	ci                        preset.Block[InitOptions, ciAddons]
}

func define[A any](b *preset.Block[InitOptions, A], name, about string, produce func(preset.Input[InitOptions, A]) (preset.Creation, error), needs ...string) preset.AnyBlock[InitOptions] {
	b.Name, b.About, b.Needs, b.Produce = name, about, needs, produce
	return b
}

// ScriptsBlock names the Block that writes package.json.
const ScriptsBlock = "scripts"

// Init returns the Preset of `smelt init`.
func Init() preset.Preset[InitOptions] {
	b := new(blocks)
	b.tsconfig.Defaults.Exclude = []string{"**/*.test.ts"} // they need packages that may not be there
	b.scripts.Defaults.Scripts = map[string]string{"build": "smelt build", "dev": "smelt dev", "check": checkCommand}
	return preset.Preset[InitOptions]{
		Base: preset.Base[InitOptions]{Prepare: prepare},
		Blocks: []preset.AnyBlock[InitOptions]{
			define(&b.theme, "theme", "the minimal theme that an empty project gets", b.produceTheme),
			define(&b.starter, "starter", "the starter components (a small store, or one section in an existing theme)", b.produceStarter),
			define(&b.config, "config", "smelt.config.ts, for a new project", b.produceConfig),
			define(&b.types, "types", "the declarations for schemas and the config", b.produceTypes),
			define(&b.tsconfig, "tsconfig", "tsconfig.json", b.produceTSConfig),
			define(&b.gitignore, "gitignore", ".gitignore", b.produceGitignore),
			define(&b.shopifyignore, "shopifyignore", ".shopifyignore", b.produceShopifyignore),
			define(&b.attributes, "gitattributes", ".gitattributes, which marks built files as generated", b.produceAttributes),
			define(&b.themeCheck, "theme-check", "the config of Shopify's Theme Check", b.produceThemeCheck),
			define(&b.prettier, "prettierignore", ".prettierignore, so that Prettier skips what Smelt writes", b.producePrettierignore),
			define(&b.vscode, "vscode", ".vscode/extensions.json, which recommends Smelt's extension", b.produceVSCode),
		},
		Optional: []preset.AnyBlock[InitOptions]{
			define(&b.scripts, ScriptsBlock, "scripts in package.json", b.producePackage),
			define(&b.tests, "tests", "component tests, with Vitest and LiquidJS", b.produceTests, ScriptsBlock),
			define(&b.ci, "ci", "a GitHub workflow that checks each push", b.produceCI, ScriptsBlock),
			define(&b.sass, "sass", "Sass, for components' .scss files", b.produceSass, ScriptsBlock, "config"),
			define(&b.tailwind, "tailwind", "Tailwind 4, for classes in any component", b.produceTailwind, ScriptsBlock, "config"),
		},
	}
}
