package shopify

import (
	"slices"
	"strings"
	"sync"
)

// IsRetiredFont reports whether a text is the handle of a font that Shopify has
// deprecated, such as helvetica_n4.
func IsRetiredFont(handle string) bool {
	end := len(handle) - len("_n4")
	if end < 1 || handle[end] != '_' || !strings.ContainsAny(handle[end+1:end+2], "nio") || handle[end+2] < '1' || handle[end+2] > '9' {
		return false
	}
	return slices.Contains(retiredFamilies(), handle[:end])
}

// The families are those of the deprecated handles in @shopify/theme-check-common 3.29.1
// (Copyright Shopify Inc., MIT licence).
var retiredFamilies = sync.OnceValue(func() []string {
	return strings.Fields(`
		agmena akko alfie americana antique_olive armata avenir_next avenir_next_rounded azbuka basic_commercial
		basic_commercial_soft_rounded baskerville_no_2 bauer_bodoni beefcakes bembo_book bernhard_modern bio_rhyme
		bodoni_poster burlingame cachet cardamon carter_sans caslon_bold caslon_old_face centaur century_gothic
		chong_modern claire_news cooper_bt daytona din_neuzeit_grotesk din_next din_next_slab electra eurostile_next
		fette_gotisch ff_meta ff_meta_serif ff_tisa ff_tisa_sans ff_unit ff_unit_rounded ff_unit_slab friz_quadrata
		frutiger_serif fs_kim fs_koopman fs_siena futura futura_black geometric_415 georgia_pro gill_sans_nova glegoo
		goudy_old_style harmonia_sans helvetica hope_sans humanist_521 itc_avant_garde_gothic itc_benguiat
		itc_berkeley_old_style itc_bodoni_seventytwo itc_bodoni_twelve itc_caslon_no_224 itc_charter itc_cheltenham
		itc_clearface itc_conduit itc_esprit itc_founders_caslon itc_franklin_gothic itc_galliard itc_gamma
		itc_goudy_sans itc_johnston itc_mendoza_roman itc_modern_no_216 itc_new_baskerville itc_new_esprit
		itc_new_veljovic itc_novarese itc_officina_sans itc_officina_serif itc_stepp itc_stone_humanist
		itc_stone_informal itc_stone_sans_ii itc_stone_serif itc_tapioca joanna_nova joanna_sans_nova kairos
		laurentian libelle linotype_didot linotype_gianotten linotype_really linotype_syntax_serif lobster lucia
		luthersche_fraktur madera malabar mariposa_sans megrim melior memphis memphis_soft_rounded mentor_sans
		metro_nova modern_no_20 monotype_baskerville monotype_bodoni monotype_century_old_style monotype_goudy
		monotype_goudy_modern monotype_italian_old_style monotype_new_clarendon monotype_news_gothic monotype_sabon
		mouse_memoirs mundo_sans neo_sans neue_aachen neue_frutiger_1450 neue_haas_unica neue_plak neue_swift
		neuzeit_office neuzeit_office_soft_rounded neuzeit_s new_century_schoolbook news_702 news_705 news_cycle
		news_gothic_no_2 news_plantin noticia_text optima_nova oxygen parma perpetua plantin pmn_caecilia prata
		pt_mono pt_sans_narrow quattrocento quire_sans really_no_2 righteous rockwell sabon_next
		sackers_square_gothic sagrantino scene scherzo slabo_13px slate soho soho_gothic stempel_schneidler swiss_721
		swiss_721_rounded tiemann tinos trade_gothic trade_gothic_next twentieth_century univers_next
		univers_next_typewriter unna vala varela varela_round verdana_pro vidaloka volkhov vollkorn waza wola ysobel
		zurich zurich_extended`)
})
