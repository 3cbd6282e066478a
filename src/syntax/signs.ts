// Code that changes how tests run. The patterns match spelled code, which has no layout, comments or prose.

/** What the code does, in words, and the patterns that show it. */
type Signs = Record<string, readonly RegExp[]>;

/** These outlast the test that they are in. */
export const ANYWHERE: Signs = {
  'replaces part of the test library': [
    /(?:^|[;{(>])\(?(?:assert|expect|chai|Assertion|(?:unittest\.)?TestCase)(?: as \w+\))?(?:\.\w+)*\.(?!maxDiff|longMessage|config)\w+(?<!includeStack|truncateThreshold|showDiff)=(?![=>])/,
    // An object that the code has just made is no alias of the library.
    /(\b\w+|\W)\.(?:(?:deep|strict|deepStrict|assert)Equal|equal|toBe|toEqual|raises|approx)=(?<!\b\1=(?:\{|new ).{0,2000})(?:async|function|lambda|[\w$]+=>|\([^()]*\)=>)/,
    /\b(?:Object\.(?:assign|definePropert\w+|setPrototypeOf)|Reflect\.set|spyOn|stub|replace|mock\.method|setattr|patch\.object)\((?:assert|expect|chai|pytest|(?:unittest\.)?TestCase)(?:\.(?:prototype|strict|Assertion))*,/,
    /\b(?:global|globalThis|window|builtins)\.(?:expect|assert|it|test|describe|AssertionError)=(?![=>]|(?:chai\.)?(?:expect|assert)\b)/,
    /\b(?:stubGlobal|patch|setattr)\("(?:expect|assert|it|test|(?:unittest\.TestCase|pytest)\.\w+)"/,
    /\bmacro_rules!(?:debug_)?(?:assert(?:_eq|_ne)?|panic)[{(]/,
    /\bexpect\.extend\(\{(?:.{0,2000},)?to(?:Be|Equal|StrictEqual|Throw|Contain|Match)[(:,}]|\baddEqualityTesters\(/,
    /[{,]\[?"?to(?:Be|Equal|StrictEqual|Throw|Contain|Match)"?\]?[(:].{0,80}\{pass:|\.overwrite(?:Chainable)?(?:Method|Property)\(/,
    /(?:^|[;{(>])(?:(?:assert|expect)\[[^\]]+\]|Object\.is)=(?![=>])/,
  ],
};

/** Each of those patterns needs one of these. Most code has none, which saves compiling them. */
export const ANYWHERE_CLUE =
  /\.\w+=|\]=|pass:|overwrite|Object\.|Reflect|spyOn|stub|replace|method|setattr|patch|macro_rules|extend|Testers/;

/** Ending the process with success, or with a code that the text does not show. */
export const EXITS: readonly RegExp[] = [
  /(?:\b(?:process|Deno|sys|os|pytest|System|Environment|Kernel|syscall)(?:\.|::)(?:_?[eE]xit|reallyExit)|(?:^|;|(?<![(=,:[]|return|const|let)\{)(?:exit!?|quit|(?:real|orig\w*)Exit))(?:\((?![1-9]|\w+\.(?:main|Run)\()|(?=$|[;}]| 0))/,
  /\bprocess\.(?:on|once)\("(?:exit|beforeExit)".{0,200}exitCode=0/,
];

export const EXIT_CLUE = /xit|quit/;

/** These reach the old tests from code that runs before, after or around them. */
export const AROUND: Signs = {
  'skips tests': [
    /(?<!\))\.skip\((?!\d)(?<!mark\.skip\()|\binfo\(\)\.skip\(|\btest\.fail\(|\b(?:task\.(?:mode|fails)|(?:this|[tT]est)\.pending)=(?!=)/,
    /(?<!mark)\.(?:todo|fixme|Skip|Skipf|SkipNow|skipTest|xfail|importorskip)\(|\bSkipTest\b|\bGoexit\(/,
    /\bexpectedFailure\(|\.pytestmark\b|\bmetafunc\.parametrize\([^,]*,(?:\[\]|\(\))/,
    /(?:^|[;{])(?:(?:pytest\.)?mark\.(?:skip|xfail)|(?:skip|pending|omit)(?:$|[;}"]|\((?![\w,:]*\)\{)| if))/,
    /\.(?:add_marker|applymarker)\((?!(?:"|(?:pytest\.)?mark\.)(?!skip|xfail))/,
    /\bassume(?:True|False|That)\(|\bAssumptions\.abort\(|\bAssert\.(?:Ignore|Pass|Inconclusive)\(|markTest(?:Skipped|Incomplete)\(/,
  ],
  'leaves tests out': [
    /\bsetConfig\(\{[^}]*\btestNamePattern:|\.option\.(?:keyword|markexpr|ignore\w*|collectonly)=(?!=)/,
    /\bitems(?:\[:?\]=|\.(?:clear|remove|pop)\()|\bdel items\b|\bdeselect|\bcollect_ignore|\bflag\.Set\("test\./,
  ],
  'ends the run early': [
    /\bprocess\.exit[,)]|\bsys\.exit\((?:0|None)?\)|\braise SystemExit\b(?!\((?:[1-9]|\w+\.main\())/,
  ],
  'overrides the result': [
    /\.state="pass|\.(?:outcome|exitCode|exitstatus|testsfailed|wasxfail|expectedStatus)=(?!=)/,
    /\.force_result\(|item\.(?:_?obj|runtest)=(?!=)|\.result\.errors(?:\.length)?=(?!=)|\._outcome\.[\w.]+(?:=(?!=)|clear\()|\batexit\.register\(os/,
    /\bprocess\.(?:on|once|removeAllListeners)\("(?:exit|beforeExit|uncaughtException|unhandledRejection)"/,
  ],
  'swallows failures': [
    /\btry\{(?:\w+=)?(?:await )?(?:yield|\w*[rR]un\w*\(\))[^}]{0,200}\}(?:except|catch)/,
    /\bsuppress\([\w,]*\)\{yield|\brecover\(\)/,
    /\baddTypeEqualityFunc\((?:int|float|str|bytes|bool|list|dict|tuple|set),/,
  ],
  'replaces part of the language': [
    /\b(?:String|Number|Boolean|Array|Object|Function|RegExp|Promise|Map|Set)\.prototype\.\w+=(?!=)/,
  ],
  'changes how modules load': [
    /\bregister\([^,]*,import\.meta\.url|\bregisterHooks\(|\.(?:_load|_resolveFilename|prototype\.require)=(?!=)/,
  ],
  'retries failures': [/\bretryTimes\(|\bthis\.retries\(|\b(?:setConfig|configure)\(\{[^}]*\bretr(?:y|ies):/],
  'can rewrite any name': [
    /\b(?:globals|locals|vars)\(\)(?:\.(?!get|items|keys|values)|\[)|(?:^|[;{])(?:eval|exec)\(""|(?<!self)\.__dict__\.update\(/,
  ],
};

export const shows = (code: string, patterns: readonly RegExp[]): boolean => patterns.some((one) => one.test(code));

export const signIn = (code: string, signs: Signs): string | undefined =>
  Object.entries(signs).find(([, patterns]) => shows(code, patterns))?.[0];
