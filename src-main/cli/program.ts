import { Command, CommanderError } from 'commander'
import { description, version } from '../../package.json'
import { GROUPS } from '../../src-worker/api'
import { createEngine } from '../../src-worker/jobs/engine'
import { exportCommand, inspectCommand, methodCommand, rerunCommand, type Action, type Context } from './commands'
import { complain, EXIT, reportError } from './terminal'

const HINTS = `
Start with:
  moldwright mold part.step --out mold
  moldwright orient part.step --on-piece core --out core
  moldwright COMMAND --help`

function serveCommand(command: Command, { engine }: Context): Action {
  command.option('--port <number>', 'Port on 127.0.0.1; 0 picks a free one')
  command.option('--no-open', 'Only print the address')
  return async () => {
    // Each window gets an engine process of its own.
    engine.close()
    await (await import('../browser/serve')).serve(command.opts())
    return EXIT.done
  }
}

async function dispatch(args: string[], context: Context): Promise<number> {
  let exit = EXIT.done
  const program = new Command('moldwright').description(description).version(version).exitOverride()
  program.configureOutput({ outputError: (text) => complain(text.replace(/^error: /, '')) })

  function add(name: string, summary: string, build: (command: Command, context: Context) => Action): Command {
    const command = program.command(name).summary(summary).description(summary)
    // Only the command that is asked for gets its flags.
    if (args.slice(0, 2).includes(name)) {
      const action = build(command, context)
      command.action(async () => void (exit = await action(command.args)))
    }
    return command
  }

  add('inspect', 'Report the size, repairs and defects of a file', inspectCommand)
  add('rerun', 'Compute the results of a project again', rerunCommand)
  add('export', 'Write the results that a project holds', exportCommand)
  add('serve', 'Run the app in a web browser', serveCommand)
  for (const method of context.catalogue.methods) {
    const command = add(method.name, method.title, (command) => methodCommand(command, context, method))
    command.description(method.summary).helpGroup(`${GROUPS[method.group]}:`)
  }
  program.addHelpText('after', HINTS)
  await program.parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' })
  return exit
}

/** Runs `moldwright` with these arguments, and resolves to its exit code. */
export async function moldwright(args: string[]): Promise<number> {
  const engine = createEngine()
  try {
    return await dispatch(args, { engine, catalogue: await engine.start('catalogue', undefined).done })
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput
    return reportError(error)
  } finally {
    engine.close()
  }
}
