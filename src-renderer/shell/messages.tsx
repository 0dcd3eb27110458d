import { X } from 'lucide-react'
import { useEffect } from 'react'
import { IconButton, TONE_ICONS } from '../controls/basics'
import { dismissNotice, useActivity } from '../state/activity'

const NOTICE_MS = 6000

/** Only good news goes by itself. */
export function NoticeView() {
  const notice = useActivity((activity) => activity.notice)
  useEffect(() => {
    if (notice?.tone !== 'good') return
    const timer = setTimeout(dismissNotice, NOTICE_MS)
    return () => clearTimeout(timer)
  }, [notice])
  if (!notice) return null
  const { tone } = notice
  const Icon = TONE_ICONS[tone]
  return (
    <div className={`notice floating ${tone}`} role={tone === 'good' ? 'status' : 'alert'}>
      <Icon />
      <p>{notice.text}</p>
      <IconButton icon={X} label="Dismiss" onClick={dismissNotice} />
    </div>
  )
}

const showModal = (dialog: HTMLDialogElement | null): void => dialog?.showModal()

export function QuestionView() {
  const question = useActivity((activity) => activity.question)
  if (!question) return null
  const { title, text, answers, answer } = question
  return (
    <dialog ref={showModal} className="floating" aria-label={title} onCancel={() => answer(answers.at(-1)!)}>
      <h2>{title}</h2>
      <p>{text}</p>
      <div className="row">
        {answers.map((label, i) => (
          <button key={label} className={i === 0 ? 'primary' : undefined} onClick={() => answer(label)}>
            {label}
          </button>
        ))}
      </div>
    </dialog>
  )
}
