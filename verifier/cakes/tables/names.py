"""Common first names and titles. They only hint at which way a table runs: any name may be an agent's."""

_NAMES = """
aaron abdul abe abigail ada adam adrian ahmed aisha akira al alan albert alex alexander alexandra ali alice
alicia amanda amelia amir amit amy ana anders andre andrea andreas andrew andy angela anita ann anna anne
annie anthony anton antonio april arjun arthur ava avi barbara bart bea beatrice bella ben benjamin bernd
beth betty bill bo bob bobby brian bruno cal cam camille cara carl carla carlos carmen carol caroline carrie
cat catherine cathy cecil cecilia charles charlie charlotte chen chloe chris christina christine christopher
cindy claire clara claudia cleo colin cora cy dan dana daniel daniela danny daphne dave david dawn dean deb
deborah dee dennis diana diane diego dina dmitri don donna dora dorothy doug ed eddie edith edward elena eli
elias elizabeth ella ellen emil emily emma eric erik erin esther ethan eva evan eve fatima fay felix finn
fiona flo fran francesca francis frank fred gabriel gabriela gail gary george gil gina giovanni giulia grace
greg greta gus hal hana hank hanna hannah hans harry hassan heidi helen henry hiro holly hugo ian ibrahim
ida igor ines ingrid irene iris isaac isabel isabella ivan ivy jack jacob jake james jan jane janet jason
javier jay jean jeff jen jennifer jenny jessica jill jim jo joan joao joe johan john jon jonas jonathan
jorge jose josé joseph josh joy juan judith judy julia julian julie june kai karen karl kate katherine katie
ken kenji kevin kim klaus kofi lars laura lea leah lee lena leo leon li liam lily lin linda lisa liz lou
louis louise luca lucas lucy luis luke mallory marc marco margaret maria marie mario mark marta martha
martin mary matt matthew max may maya megan mehmet mei mia michael michelle miguel mike min miriam mo
mohamed mohammed molly monica moshe muhammad nadia nancy naomi natalia natasha nathan ned neil nick nicole
nina noa noah nora olga oliver olivia omar oscar otto pablo pam pat patricia patrick paul paula pedro peggy
pete peter phil philip pia pierre priya quinn rachel rahul raj ravi ray rebecca rené richard rick rita rob
robert robin roger ron rosa rose roy ruth ryan sally sam samir samuel sandra sara sarah scott sean sergei
simon sofia sophia sophie stefan stephen steve steven sue susan sven tamar tanya tara ted teresa tess theo
thomas tim tina tom tony trent uma ursula vera vic victor victoria vincent walter wei wendy will william
xavier yara yuki yusuf yves zach zara zoe zoë
dad father grandma grandpa mom mother mum dr mr mrs prof
"""
FIRST_NAMES = frozenset(_NAMES.split())
