import type { VNode } from 'preact';
import { SettingsPage } from '../access/settings-page.js';
import { Empty, Page } from '../controls/page.js';
import { HistoryPage } from '../history/history-page.js';
import { OrderPage } from '../orders/order-page.js';
import { OrdersPage } from '../orders/orders-page.js';
import { PartPage } from '../orders/part-page.js';
import { BedPage } from '../plates/bed-page.js';
import { ForecastPage, JobPage } from '../plates/job-page.js';
import { AddPrinterPage } from '../printers/add-printer-page.js';
import { LabelsPage } from '../printers/labels-page.js';
import { PrinterPage } from '../printers/printer-page.js';
import { PrintersPage } from '../printers/printers-page.js';
import { SchedulePage } from '../schedule/schedule-page.js';
import { printerById } from '../state/live.js';
import { may } from '../state/session.js';
import { TodoPage } from '../todo/todo-page.js';

/** The view at an address. Printed labels point to `#/bed/ID`, so that one must never change. */
export function viewFor([section = '', id = '', index = '']: string[]): VNode {
  const printer = printerById.value.get(id);
  const isNumber = (text: string): boolean => /^\d+$/.test(text);
  if (section === '') return <TodoPage />;
  if (section === 'printers' && !id) return <PrintersPage />;
  if (section === 'printers' && printer) return <PrinterPage printer={printer} />;
  if (section === 'bed' && printer) return <BedPage printer={printer} />;
  if (section === 'labels' && (printer || !id)) return <LabelsPage only={printer} />;
  if (section === 'add-printer' && may('administrator')) return <AddPrinterPage />;
  if (section === 'orders' && !id) return <OrdersPage />;
  if (section === 'orders' && isNumber(id)) return <OrderPage id={Number(id)} />;
  if (section === 'parts' && isNumber(id)) return <PartPage id={Number(id)} />;
  if (section === 'schedule') return <SchedulePage />;
  if (section === 'jobs' && isNumber(id)) return <JobPage id={Number(id)} />;
  if (section === 'forecast' && printer && isNumber(index))
    return <ForecastPage printerId={id} index={Number(index)} />;
  if (section === 'history') return <HistoryPage tab={id} />;
  if (section === 'settings') return <SettingsPage />;
  const ofPrinter = ['printers', 'bed', 'labels', 'forecast'].includes(section) && id && !printer;
  return (
    <Page title="Not found">
      <Empty
        icon="question"
        title={ofPrinter ? `The farm has no printer named ${id}` : 'There is nothing for you here'}
      >
        <a href="#/">See what there is to do</a>
      </Empty>
    </Page>
  );
}
