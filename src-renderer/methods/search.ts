// Finds methods from a goal in the user's own words.
import { GROUPS, type MethodInfo } from '../../src-worker/api'

const FILLERS = new Set(
  'a an and can do for from how i in into is it its me my of on or that the this to want with'.split(' '),
)
/** What a word scores in a title, and elsewhere. One more word found outweighs any number of titles. */
const [IN_TITLE, ELSEWHERE] = [1.01, 1]

const wordsOf = (text: string): string[] =>
  (
    text
      .toLowerCase()
      .replaceAll('mould', 'mold')
      .replaceAll('color', 'colour')
      .match(/[\p{L}\d]+/gu) ?? []
  ).filter((word) => !FILLERS.has(word))

const stemOf = (word: string): string => word.replace(/(?<=.{3})(ing|ed|es|s)$/, '')

/** Those in which the most words of the query begin a word, best first. Undefined while it asks for nothing. */
export function bestMatches(methods: MethodInfo[], query: string): MethodInfo[] | undefined {
  const stems = wordsOf(query).map(stemOf)
  if (stems.length === 0) return undefined
  const scored = methods.map((method) => {
    const { name, title, summary, keywords, group } = method
    const [first, rest] = [`${name} ${title}`, `${summary} ${keywords} ${GROUPS[group]}`].map(wordsOf)
    const scoreOf = (stem: string): number => {
      const isIn = (words: string[]): boolean => words.some((word) => word.startsWith(stem))
      return isIn(first) ? IN_TITLE : isIn(rest) ? ELSEWHERE : 0
    }
    return { method, score: stems.reduce((sum, stem) => sum + scoreOf(stem), 0) }
  })
  const least = Math.max(ELSEWHERE, ...scored.map(({ score }) => Math.floor(score)))
  return scored
    .filter(({ score }) => score >= least)
    .sort((a, b) => b.score - a.score)
    .map(({ method }) => method)
}
